# The engine as WebAssembly, for live pages. A project of its own, since Emscripten configures it;
# see build_browser_engine in scripts/common.sh. It leaves the folder engine/.
cmake_minimum_required(VERSION 3.22)
project(gossipsim_browser LANGUAGES CXX)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/Rounding.cmake)

# Links to the header-only libraries alone, as the host's other headers would hide Emscripten's.
set(headers ${PROJECT_BINARY_DIR}/headers)
file(MAKE_DIRECTORY ${headers})
foreach(header Eigen/Core LBFGS.h LBFGSpp/Param.h boost/version.hpp fast_float/fast_float.h
    fmt/format.h nlohmann/json.hpp)
  string(REGEX REPLACE "/.*" "" name ${header})
  find_path(folder_of_${name} ${header} PATHS /usr/include /usr/local/include PATH_SUFFIXES eigen3
    NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${folder_of_${name}}/${name} ${headers}/${name} SYMBOLIC)
endforeach()

add_executable(engine)

# add_folder(FOLDER NAME... [WITHOUT REGEX]) takes those sources of a folder, and compiles them
# together as the main build does.
function(add_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 given "" WITHOUT "")
  list(TRANSFORM given_UNPARSED_ARGUMENTS REPLACE "(.+)" "${root}${folder}/\\1.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  if(given_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "/(${given_WITHOUT})\\.cpp$")
  endif()
  target_sources(engine PRIVATE ${sources})
  string(MAKE_C_IDENTIFIER ${folder} group)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endfunction()

# What is left out reads or writes files, or runs whole studies.
foreach(folder core/algebra core/costs core/problems core/random sim/algorithms sim/centralized sim/engine
    sim/measures sim/protocols)
  add_folder(${folder} *)
endforeach()
add_folder(core/data dataset generated_data *_rows matrix* split transforms)
add_folder(core/graph * generators/*)
add_folder(core/solvers * methods/*)
add_folder(core/support * WITHOUT control_group)
add_folder(core/text pinned_files tokens)
add_folder(sim/browser * stand_ins/*)
add_folder(sim/replay * WITHOUT "demo_server|live_page|page|replay_file")
add_folder(sim/results rate)
add_folder(sim/scenario * WITHOUT "input_files|sweep")
add_folder(sim/settings * WITHOUT "yaml_.*")
add_folder(sim/storage drawing_json json node_json)
add_folder(sim/study drawing meter present_epoch run run_warnings sample_grid)

set_target_properties(engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP CXX_EXTENSIONS OFF)
target_compile_features(engine PRIVATE cxx_std_20)
target_include_directories(engine PRIVATE ${root} ${root}/include)
target_include_directories(engine SYSTEM PRIVATE ${headers})
target_compile_definitions(engine PRIVATE FMT_HEADER_ONLY NDEBUG ${rounding_definitions})
# Lessons are small, so a small page matters more than the last of the speed.
target_compile_options(engine PRIVATE -Os -fwasm-exceptions ${rounding_options} -Werror
  -Wno-c++11-narrowing -ffile-prefix-map=${root}= -ffile-prefix-map=${PROJECT_BINARY_DIR}=)
target_precompile_headers(engine PRIVATE stand_ins/standard_library.hpp ${root}cmake/precompiled.hpp)
target_link_options(engine PRIVATE -O1 -Wl,--strip-all -fwasm-exceptions --no-entry
  -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=loadEngine -sINCOMING_MODULE_JS_API=wasmBinary
  -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH -sASSERTIONS=0
  -sEXPORTED_FUNCTIONS=_resize_buffer,_buffer_data,_buffer_size,_take_setup,_take_edits)

# For `gossipsim replay --live`, which warns of an engine that is older than these. A header that
# the engine does not read links it anew, so that a build always ends the warning.
file(GLOB_RECURSE own_headers CONFIGURE_DEPENDS ${root}core/*.hpp ${root}include/*.hpp ${root}sim/*.hpp)
set_target_properties(engine PROPERTIES LINK_DEPENDS "${own_headers}")
get_target_property(sources engine SOURCES)
string(JOIN "\n" lines ${sources} ${own_headers})
file(WRITE ${PROJECT_BINARY_DIR}/sources.txt "${lines}\n")

add_custom_command(TARGET engine POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -E make_directory engine
  COMMAND ${CMAKE_COMMAND} -E copy engine.js ${PROJECT_SOURCE_DIR}/NOTICE engine
  COMMAND gzip --best --no-name < engine.wasm | base64 --wrap=0 > engine/module.txt)
