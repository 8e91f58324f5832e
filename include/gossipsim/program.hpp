#pragma once

#include <vector>

#include <gossipsim/cost.hpp>
#include <gossipsim/model.hpp>
#include <gossipsim/penalty.hpp>
#include <gossipsim/protocol.hpp>

namespace gossipsim::api {

struct Extensions {
  std::vector<ProtocolType> protocols = {};
  std::vector<ProblemType> problems = {};
  std::vector<MeasureType> measures = {};  ///< For every run.
  std::vector<ModelType> models = {};
  std::vector<PenaltyType> penalties = {};
};

/// The whole `gossipsim` command line, with your types beside the built-in ones. Call it once, from
/// main, and return what it returns.
[[gnu::visibility("default")]] int run_program(int argc, char** argv,
                                               const Extensions& extensions = {});

}  // namespace gossipsim::api
