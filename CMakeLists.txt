cmake_minimum_required(VERSION 3.20)
project(multipath-te VERSION 1.0.0 LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_package(ns3 REQUIRED)
find_package(GTest REQUIRED)

file(STRINGS sources.txt lines REGEX "^[a-z]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.txt)
foreach(line IN LISTS lines)
  separate_arguments(line)
  list(POP_FRONT line part)
  file(GLOB found CONFIGURE_DEPENDS ${line})
  list(APPEND te_${part} ${found})
endforeach()

set(headers ${te_core} ${te_runner})
list(FILTER headers INCLUDE REGEX "\\.h$")
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/include/ns3)
set(all "")
foreach(header IN LISTS headers)
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${header} ${CMAKE_BINARY_DIR}/include/ns3/${name} SYMBOLIC)
  if(NOT name MATCHES "^te-")
    string(APPEND all "#include \"ns3/${name}\"\n")
  endif()
endforeach()
file(CONFIGURE OUTPUT include/ns3/multipath-te-module.h CONTENT "${all}")

list(APPEND te_resource /usr/share/javascript/dygraphs/dygraph.min.js
     /usr/share/javascript/dygraphs/dygraph.min.css)
list(JOIN te_resource "|" joined)
add_custom_command(
  OUTPUT te-resources.cc
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=te-resources.cc "-DFILES=${joined}" -P
          ${CMAKE_CURRENT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${te_resource}
  VERBATIM)

add_compile_options(-Wall -Wextra -Wno-unused-parameter)
add_library(multipath-te SHARED ${te_core} ${te_runner} te-resources.cc)
target_include_directories(multipath-te PUBLIC ${CMAKE_BINARY_DIR}/include)
target_compile_definitions(multipath-te PUBLIC MULTIPATH_TE_HAVE_LCRQ MULTIPATH_TE_HAVE_RUNNER)
target_link_libraries(
  multipath-te PUBLIC ns3::libcore ns3::libnetwork ns3::libinternet ns3::libpoint-to-point
                      ns3::libcsma ns3::libapplications ns3::libtraffic-control
                      ns3::libflow-monitor lcrq expat)

file(GLOB examples CONFIGURE_DEPENDS examples/*.cc)
foreach(source IN LISTS examples te_suite te_unit)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE multipath-te)
  if(source IN_LIST te_suite)
    target_sources(${name} PRIVATE test/suite-main.cc)
  elseif(source IN_LIST te_unit)
    target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest_main)
  endif()
endforeach()
