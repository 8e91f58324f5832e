#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/replay/replay.hpp"

namespace gossipsim {

/// Reruns a scenario under the few edits that the live page can make. It keeps no state: each
/// request has all the edits so far.
class LiveDemo {
 public:
  /// `scenario` is resolved. The request's labels are those shown until an edit chooses others.
  LiveDemo(Node scenario, const Catalog& catalog, ReplayRequest request = {});

  const Experiment& original() const { return original_; }

  /// The page's data for a JSON object of edits. Throws InputError for any other request.
  std::string rerun(const std::string& edits) const;

 private:
  struct Edited {
    Node scenario;
    std::optional<Graph> look;  ///< See replay_data.
  };

  Edited edited(const Node& edits) const;
  std::optional<Graph> edit_agents(Node& scenario, const Node& edits) const;
  Node resolved(const Node& scenario) const;
  Node algorithm_for(const std::string& name) const;
  Node with_events(Node scenario, const Node& events) const;
  void scale_steps(Node& scenario, double factor) const;

  const Catalog& catalog_;
  Node scenario_;
  ReplayRequest request_;
  std::uint32_t draw_;
  Experiment original_;
  // The scenario's labels, then the other types that suit it.
  std::vector<std::string> algorithms_;
  std::vector<std::string> first_shown_;
};

}  // namespace gossipsim
