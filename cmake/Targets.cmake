include(CheckCXXCompilerFlag)

add_library(gossipsim_options INTERFACE)
target_include_directories(gossipsim_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_features(gossipsim_options INTERFACE cxx_std_20)
# With contraction, a loop's scalar and vector parts could round differently, and results would
# depend on where an array happens to lie in memory.
target_compile_options(gossipsim_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off
  $<$<BOOL:${GOSSIPSIM_WERROR}>:-Werror>)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # GCC 12 sees an overlap in every "literal" + std::string.
  target_compile_options(gossipsim_options INTERFACE -Wno-restrict)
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

if(GOSSIPSIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(gossipsim_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(gossipsim_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(gossipsim_options INTERFACE ${sanitizers})
endif()

# One folder is one library, gossipsim_FOLDER; the other arguments are what it links to.
function(gossipsim_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    add_library(gossipsim_${folder} INTERFACE)
    target_link_libraries(gossipsim_${folder} INTERFACE gossipsim_options ${ARGN})
    return()
  endif()
  add_library(gossipsim_${folder} STATIC ${sources})
  target_link_libraries(gossipsim_${folder} PUBLIC gossipsim_options ${ARGN})
endfunction()
