# SPDX-License-Identifier: GPL-2.0-only

# One program for each example that sources.txt finds.
foreach(source IN LISTS te_example)
  get_filename_component(name ${source} NAME_WE)
  if(COMMAND build_lib_example)
    build_lib_example(NAME ${name} SOURCE_FILES ${name}.cc LIBRARIES_TO_LINK ${libmultipath-te})
  else()
    add_executable(${name} ${name}.cc)
    target_link_libraries(${name} PRIVATE multipath-te)
    if(NOT name STREQUAL "multipath-te-run")
      set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
  endif()
endforeach()
