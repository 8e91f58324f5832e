include(CheckCXXCompilerFlag)
include(${CMAKE_CURRENT_LIST_DIR}/Rounding.cmake)

add_library(gossipsim_options INTERFACE)
target_include_directories(gossipsim_options INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_features(gossipsim_options INTERFACE cxx_std_20)
target_compile_options(gossipsim_options INTERFACE
  ${rounding_options} $<$<BOOL:${GOSSIPSIM_WERROR}>:-Werror>)
# Looking for them takes time, and a user who only wants the program can do nothing about them.
if(GOSSIPSIM_TESTS OR GOSSIPSIM_WERROR)
  target_compile_options(gossipsim_options INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Wno-missing-braces)
endif()
target_compile_definitions(gossipsim_options INTERFACE ${rounding_definitions})
# GCC collects its garbage at twice this size. Doing so sooner takes a twelfth of its time.
target_compile_options(gossipsim_options INTERFACE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=500000>)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # GCC 12 sees an overlap or an overflow in every "literal" + std::string.
  target_compile_options(gossipsim_options INTERFACE -Wno-restrict -Wno-stringop-overflow)
endif()

if(GOSSIPSIM_NATIVE)
  # AVX-512 lowers the clock of many processors, which costs the event loop more than it gains.
  foreach(flag -march=native -mno-avx512f)
    string(MAKE_C_IDENTIFIER "GOSSIPSIM_HAS${flag}" supported)
    check_cxx_compiler_flag(${flag} ${supported})
    if(${supported})
      target_compile_options(gossipsim_options INTERFACE ${flag})
    endif()
  endforeach()
endif()

if(GOSSIPSIM_FUZZ)
  target_compile_options(gossipsim_options INTERFACE -fsanitize=fuzzer-no-link)
endif()

if(GOSSIPSIM_SANITIZE OR GOSSIPSIM_FUZZ)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(gossipsim_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(gossipsim_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(gossipsim_options INTERFACE ${sanitizers})
endif()

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
function(gossipsim_precompiled_header name)
  add_library(${name} OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(${name} PRIVATE gossipsim_options Eigen3::Eigen fmt::fmt)
  target_precompile_headers(${name} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  target_compile_options(${name} PRIVATE "${ARGN}")
endfunction()

# Inlined copies of the libraries' functions are most of what GCC would spend its time on.
set(light_options -O1
  "$<$<CXX_COMPILER_ID:GNU>:-fno-inline-functions-called-once;--param=max-inline-insns-single=10>")
gossipsim_precompiled_header(gossipsim_precompiled)
# Given a header that was precompiled at -O3, GCC 12 inlines as at -O3, and later ones refuse it.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_BUILD_TYPE STREQUAL "Release")
  gossipsim_precompiled_header(gossipsim_precompiled_lightly "${light_options}")
endif()

function(gossipsim_precompile target)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt)
  # A program is compiled with -fPIE, and the header must have been made with the same flags.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(${target} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
  target_precompile_headers(${target} REUSE_FROM gossipsim_precompiled)
endfunction()

# For code in which a run spends no time, and whose optimization would only slow the build. At -O1
# GCC sees faults inside std::string and std::optional that are not there.
function(gossipsim_optimize_lightly)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${light_options}>"
      $<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds -Wno-maybe-uninitialized>)
    get_target_property(reuses_header ${target} PRECOMPILE_HEADERS_REUSE_FROM)
    if(reuses_header AND TARGET gossipsim_precompiled_lightly)
      target_precompile_headers(${target} REUSE_FROM gossipsim_precompiled_lightly)
    endif()
  endforeach()
endfunction()

# One folder is one library, gossipsim_FOLDER; the other arguments are what it links to.
function(gossipsim_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/${folder}/stand_ins/[^/]*$")
  add_library(gossipsim_${folder} STATIC ${sources})
  target_link_libraries(gossipsim_${folder} PUBLIC gossipsim_options ${ARGN})
  gossipsim_precompile(gossipsim_${folder})
endfunction()

# SOURCE alone needs PACKAGE. Without that, the file of the same name in FOLDER/stand_ins is built.
function(gossipsim_optional_source folder source package)
  # As an object of its own it can be displaced at linking, which the tests of the stand-ins do.
  set_source_files_properties(${folder}/${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  if(${package}_FOUND)
    target_link_libraries(gossipsim_${folder} PRIVATE ${package}::${package})
  else()
    cmake_path(GET source FILENAME name)
    set_source_files_properties(${folder}/${source} PROPERTIES HEADER_FILE_ONLY ON)
    target_sources(gossipsim_${folder} PRIVATE ${folder}/stand_ins/${name})
    set_source_files_properties(${folder}/stand_ins/${name} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()
