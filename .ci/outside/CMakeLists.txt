# SPDX-License-Identifier: GPL-2.0-only

# A project that uses the installed multipath-te.

cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)
find_package(multipath-te 1 REQUIRED)

# ns-3's target comes first, because it leaves --as-needed on for what follows.
add_executable(outside outside.cc)
target_link_libraries(outside PRIVATE ns3::libcore multipath-te::multipath-te)

# Every installed header must compile with only the installed ones.
get_target_property(include_dirs multipath-te::multipath-te INTERFACE_INCLUDE_DIRECTORIES)
list(GET include_dirs 0 include_dir)
file(GLOB headers RELATIVE ${include_dir} ${include_dir}/ns3/te-*.h)
list(APPEND headers ns3/multipath-te-module.h)
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
file(WRITE ${PROJECT_BINARY_DIR}/headers.cc ${headers})
add_library(headers OBJECT ${PROJECT_BINARY_DIR}/headers.cc)
target_link_libraries(headers PRIVATE multipath-te::multipath-te)
