cmake_minimum_required(VERSION 3.22)
project(own_method LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(GOSSIPSIM_GIT_URL "" CACHE STRING "Build gossipsim from here instead of using the installed one")
if(GOSSIPSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(gossipsim GIT_REPOSITORY ${GOSSIPSIM_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(gossipsim)
else()
  find_package(gossipsim REQUIRED)
endif()

add_executable(own_method main.cpp)
target_link_libraries(own_method PRIVATE gossipsim::gossipsim)
