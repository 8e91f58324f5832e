#pragma once

#include <string>
#include <vector>

#include "sim/replay/replay.hpp"

namespace gossipsim {

/// Reruns a scenario under the few edits that the live page can make. It keeps no state: each
/// request has all the edits so far.
class LiveDemo {
 public:
  /// `scenario` is resolved.
  LiveDemo(Node scenario, const Catalog& catalog);

  const Remarks& remarks() const { return original_.remarks; }

  /// The page's data for a JSON object of edits. Throws InputError for any other request.
  std::string rerun(const std::string& edits) const;

 private:
  Node edited(const Node& edits) const;
  Node algorithm_for(const std::string& name) const;
  void scale_steps(Node& scenario, double factor) const;

  const Catalog& catalog_;
  Node scenario_;
  Experiment original_;
  std::vector<std::string>
      algorithms_;  // The scenario's labels, then the other types that suit it.
  std::vector<std::string> first_shown_;
};

}  // namespace gossipsim
