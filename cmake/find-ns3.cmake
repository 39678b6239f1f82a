# SPDX-License-Identifier: GPL-2.0-only

# Finds an installed ns-3 and sets lib<module> to the target of each module named, as ns-3's own
# build does. The installed package of multipath-te uses this too.
function(multipath_te_find_ns3)
  find_package(ns3 REQUIRED)
  foreach(module IN LISTS ARGN)
    if(TARGET ns3::lib${module})
      set(target ns3::lib${module})
    elseif(TARGET ns3::${module})
      set(target ns3::${module})
    else()
      message(FATAL_ERROR "multipath-te needs ns-3's module ${module}, which ${ns3_DIR} lacks")
    endif()
    multipath_te_drop_missing_paths(${target})
    set(lib${module} ${target} PARENT_SCOPE)
  endforeach()
endfunction()

# ns-3's package names files of the machine that built it, such as Python's headers and GSL's
# development links. Nothing here uses them, so forget those that this machine lacks.
function(multipath_te_drop_missing_paths target)
  foreach(property INTERFACE_INCLUDE_DIRECTORIES INTERFACE_LINK_LIBRARIES)
    get_property(items TARGET ${target} PROPERTY ${property})
    set(kept "")
    foreach(item IN LISTS items)
      if(item MATCHES "^ns3::")
        multipath_te_drop_missing_paths(${item})
      endif()
      if(NOT IS_ABSOLUTE "${item}" OR EXISTS "${item}")
        list(APPEND kept "${item}")
      endif()
    endforeach()
    set_property(TARGET ${target} PROPERTY ${property} "${kept}")
  endforeach()
endfunction()
