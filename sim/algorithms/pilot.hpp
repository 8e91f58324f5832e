#pragma once
// `auto` begins with a formula's guess. Where no theorem stands behind that, the pilot tries it.

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/pilot_flight.hpp"

namespace gossipsim {

/// What a study's pilots have found, so that points which agree fly once. For any thread.
class PilotLog {
 public:
  Steps recall(const std::string& subject, const std::function<Steps()>& find);

 private:
  std::mutex mutex_;
  std::map<std::string, Steps> found_;
  std::size_t bytes_ = 0;
};

/// As `Setup` takes them in place of `auto`.
Node node_of(const Steps& steps);

struct Pilot {
  std::shared_ptr<PilotLog> log;
  std::string network;  ///< Equal for equal graphs, clocks and networks.
  std::string problem;  ///< Equal for equal problems.

  /// The `auto` steps to take, or none if those that `guessed` has settled will do. `written` are
  /// the settings before that.
  Steps corrections(const AlgorithmType& type, const Setup& guessed, const Node& written,
                    Remarks& remarks) const;
};

}  // namespace gossipsim
