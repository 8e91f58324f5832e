cmake_minimum_required(VERSION 3.22)
project(in_memory LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(gossipsim REQUIRED)
find_package(Boost REQUIRED CONFIG)

add_executable(in_memory main.cpp)
target_link_libraries(in_memory PRIVATE gossipsim::gossipsim Boost::headers)
