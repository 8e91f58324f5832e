cmake_minimum_required(VERSION 3.22)
project(gossipsim VERSION 0.1.0 LANGUAGES CXX)

option(GOSSIPSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(GOSSIPSIM_NATIVE "Use this machine's instruction set" ON)
option(GOSSIPSIM_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(GOSSIPSIM_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  # Most of a clean build goes to reading headers, which files compiled together do only once.
  option(CMAKE_UNITY_BUILD "Compile each folder's files together" ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 12 CACHE STRING "Files per translation unit")
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(core)
add_subdirectory(sim)
if(GOSSIPSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
