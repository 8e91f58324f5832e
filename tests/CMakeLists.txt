find_package(Catch2 REQUIRED)

if(Catch2_VERSION VERSION_LESS 3)
  add_library(gossipsim_test_main STATIC support/main.cpp)
  target_link_libraries(gossipsim_test_main PUBLIC Catch2::Catch2 gossipsim_options)
else()
  add_library(gossipsim_test_main INTERFACE)
  target_link_libraries(gossipsim_test_main INTERFACE Catch2::Catch2WithMain gossipsim_options)
endif()

add_library(gossipsim_test_studies STATIC support/studies.cpp)
target_link_libraries(gossipsim_test_studies PRIVATE gossipsim_parallel gossipsim_storage)
target_compile_definitions(gossipsim_test_studies PRIVATE GOSSIPSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
gossipsim_precompile(gossipsim_test_studies)
gossipsim_optimize_lightly(gossipsim_test_studies)

set(GOSSIPSIM_TEST_CASES "" CACHE STRING "Catch2's filter of test cases, such as ~[slow]")

add_custom_target(suites)
# tests/LAYER/FOLDER tests the library of that folder.
file(GLOB suites CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  core/* sim/*)
foreach(suite ${suites})
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  string(REPLACE "/" "_" name test_${suite})
  get_filename_component(folder ${suite} NAME)
  if(suite MATCHES "^sim/protocols")
    set(folder extension)  # Protocols are tested as scenarios run them.
  elseif(suite MATCHES "^sim/extension")
    set(folder api Boost::headers)  # As a user's program has it.
  elseif(suite MATCHES "^sim/(algorithms|scenario|storage|study)")
    set(folder test_studies)
  endif()
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE gossipsim_${folder} gossipsim_test_main)
  target_compile_definitions(${name} PRIVATE GOSSIPSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gossipsim_precompile(${name})
  gossipsim_optimize_lightly(${name})
  add_dependencies(suites ${name})
  add_test(NAME ${suite} COMMAND ${name} ${GOSSIPSIM_TEST_CASES})
endforeach()
if(Catch2_VERSION VERSION_LESS 3)
  target_compile_options(gossipsim_test_main PRIVATE -O0)
endif()

# The program as it is without the optional libraries: the linker takes the stand-ins first.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/core/*/stand_ins/*.cpp)
add_executable(gossipsim_bare ${PROJECT_SOURCE_DIR}/sim/main.cpp ${sources})
target_link_libraries(gossipsim_bare PRIVATE gossipsim_cli)
gossipsim_precompile(gossipsim_bare)

set(environment GOSSIPSIM_PROGRAM=$<TARGET_FILE:gossipsim>
  GOSSIPSIM_BARE_PROGRAM=$<TARGET_FILE:gossipsim_bare> GOSSIPSIM_HAS_MPI=$<TARGET_EXISTS:gossipsim_mpi>
  GOSSIPSIM_HAS_BROWSER=$<BOOL:${GOSSIPSIM_BROWSER_TESTS}>
  GOSSIPSIM_HAS_LBFGSPP=$<BOOL:${LBFGSpp_FOUND}> GOSSIPSIM_HAS_MATIO=$<BOOL:${Matio_FOUND}>)
set(GOSSIPSIM_TEST_PYTHON python3 CACHE STRING "A Python with pytest, matplotlib, pandas and yaml")
set(python ${GOSSIPSIM_TEST_PYTHON})
# add_pytest(NAME ARGUMENT... [ONLY_WITH CONFIGURATION])
# With ONLY_WITH, it runs only if CTest is given that --build-config.
function(add_pytest name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" ONLY_WITH "")
  add_test(NAME ${name} CONFIGURATIONS ${given_ONLY_WITH} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND ${python} -m pytest -q -rs -p no:cacheprovider ${given_UNPARSED_ARGUMENTS})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
  if(name MATCHES "web$" AND NOT GOSSIPSIM_BROWSER_TESTS)
    set_tests_properties(${name} PROPERTIES DISABLED ON)
  endif()
endfunction()

add_pytest(analysis tests/analysis)
add_pytest(cli tests/cli -m "not slow" -n 2)
add_pytest(cli/slow tests/cli -m slow -n 2)
set(readers contacts data_files doubtful_files file_formats graph_files labelled_files named_columns
  stored_results text_layer)
list(TRANSFORM readers REPLACE ".+" "tests/cli/test_\\0.py")
add_pytest(cli/readers ${readers} -m "not slow" -n 2 ONLY_WITH Sanitized)
set_tests_properties(cli cli/slow cli/readers PROPERTIES PROCESSORS 2)
# The tests keep the cores busy, so threads of NumPy's would only spin.
set_property(TEST analysis cli cli/slow cli/readers APPEND PROPERTY ENVIRONMENT OPENBLAS_NUM_THREADS=1)
add_pytest(web tests/web)
set_tests_properties(cli/slow web PROPERTIES LABELS slow)
add_pytest(package tests/package)
set_tests_properties(package PROPERTIES LABELS slow)
add_executable(extended package/extended_main.cpp)
target_link_libraries(extended PRIVATE gossipsim_api gossipsim_options)
gossipsim_optimize_lightly(extended)

# Built elsewhere, but clang-tidy needs their flags from this build.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.cpp)
add_library(linted_only OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(linted_only PRIVATE gossipsim_api gossipsim_options)
set_target_properties(linted_only PROPERTIES UNITY_BUILD OFF)
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/fuzz/*.cpp)
add_library(linted_fuzzers OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(linted_fuzzers PRIVATE gossipsim_storage)
# With a name of its own for each entry point, they make one unit.
set_target_properties(linted_fuzzers PROPERTIES UNITY_BUILD_UNIQUE_ID LLVMFuzzerTestOneInput)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sim/browser/*.cpp)
add_library(linted_browser OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(linted_browser PRIVATE gossipsim_replay)

if(GOSSIPSIM_PYTHON_MODULE)
  set(built_package -o "pythonpath='${PROJECT_BINARY_DIR}/python' tests/cli")
  add_pytest(python/web tests/web/notebook.py ${built_package})
  if(NOT Python_EXECUTABLE STREQUAL GOSSIPSIM_TEST_PYTHON)
    # Only this Python has scikit-learn.
    add_pytest(python/sklearn tests/python/test_thread_pools.py -k KMeans ${built_package})
    add_pytest(python/system tests/python ${built_package} ONLY_WITH Versions)
    # The module is built with the newest NumPy, pandas and matplotlib beside it, as pip gives them.
    set(python ${Python_EXECUTABLE})
    add_pytest(analysis/newest tests/analysis ONLY_WITH Versions)
    set_tests_properties(python/system analysis/newest PROPERTIES LABELS versions)
  endif()
  add_pytest(python tests/python ${built_package})
endif()
