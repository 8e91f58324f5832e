gossipsim_library(settings gossipsim_text yaml-cpp::yaml-cpp)
gossipsim_library(engine gossipsim_graph gossipsim_problems)
gossipsim_library(protocols gossipsim_engine gossipsim_settings)
gossipsim_library(scenario gossipsim_protocols)
gossipsim_library(study gossipsim_scenario nlohmann_json::nlohmann_json TBB::tbb)
gossipsim_library(cli gossipsim_study CLI11::CLI11)

gossipsim_optimize_lightly(gossipsim_settings gossipsim_scenario gossipsim_cli)
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT CMAKE_UNITY_BUILD_BATCH_SIZE EQUAL 0)
  # The compiler limits inlining per translation unit, and each event loop needs its full share.
  set_target_properties(gossipsim_protocols PROPERTIES UNITY_BUILD OFF)
endif()
target_compile_definitions(gossipsim_study PUBLIC GOSSIPSIM_VERSION="${PROJECT_VERSION}")
target_compile_definitions(gossipsim_cli PRIVATE GOSSIPSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(gossipsim main.cpp)
target_link_libraries(gossipsim PRIVATE gossipsim_cli)
set_target_properties(gossipsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
