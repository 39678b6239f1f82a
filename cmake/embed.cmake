# SPDX-License-Identifier: GPL-2.0-only

# Script: writes OUTPUT, a source file that holds FILES (separated by |) for te-resources.h.
string(REPLACE "|" ";" files "${FILES}")
set(entries "")
foreach(path IN LISTS files)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" hex HEX)
  string(LENGTH "${hex}" digits)
  math(EXPR size "${digits} / 2")
  string(REGEX REPLACE "(..)" "\\\\x\\1" text "${hex}")
  string(APPEND entries "    {\"${name}\", {\"${text}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"ns3/te-resources.h\"
const ns3::te::Resources& ns3::te::GetResources()
{
  static const Resources resources{
${entries}  };
  return resources;
}
")
