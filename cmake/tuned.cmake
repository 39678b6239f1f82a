# SPDX-License-Identifier: GPL-2.0-only

# Given to ns-3.37 as CMAKE_PROJECT_NS3_INCLUDE, links ns-3 and the module statically into each
# example, so that link-time optimisation sees the whole program. NS3_STATIC would also want static
# versions of Open MPI and liblcrq, which Debian lacks.
#
# After that, a quarter of the time goes to the C library's allocator, so mimalloc replaces it.

function(multipath_te_link_whole_programs)
  find_library(MULTIPATH_TE_MIMALLOC_LIBRARY mimalloc REQUIRED)
  set(objects "")
  foreach(library IN LISTS ns3-libs ns3-contrib-libs)
    if(library)
      list(APPEND objects $<TARGET_OBJECTS:${library}-obj>)
    endif()
  endforeach()
  get_directory_property(examples DIRECTORY contrib/multipath-te/examples BUILDSYSTEM_TARGETS)
  foreach(example IN LISTS examples)
    target_sources(${example} PRIVATE ${objects})
    set_property(TARGET ${example} PROPERTY LINK_LIBRARIES ${MULTIPATH_TE_MIMALLOC_LIBRARY}
                                            ${ns3-external-libs})
  endforeach()
endfunction()

cmake_language(DEFER CALL multipath_te_link_whole_programs)
