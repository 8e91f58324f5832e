# A project of its own, so that only the benchmark needs ns-3.
cmake_minimum_required(VERSION 3.22)
project(gossipsim_bench LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The headers of ns-3 3.37 do not compile as C++20.
set(CMAKE_CXX_STANDARD 17 CACHE STRING "C++ standard")
set(CMAKE_CXX_EXTENSIONS OFF)

# Debian's CMake package for ns-3 names files that it does not depend on.
find_path(NS3_INCLUDE_DIR ns3/simulator.h REQUIRED)
find_library(NS3_CORE ns3-core REQUIRED)

# Like gossipsim, the contenders may use this machine's instructions.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native HAS_NATIVE)
add_compile_options(-Wall -Wextra $<$<BOOL:${HAS_NATIVE}>:-march=native>)

foreach(contender heap_workload ns3_workload queueless_workload)
  add_executable(${contender} ${contender}.cpp)
endforeach()
target_include_directories(ns3_workload SYSTEM PRIVATE ${NS3_INCLUDE_DIR})
target_link_libraries(ns3_workload PRIVATE ${NS3_CORE})
