#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "sim/engine/process.hpp"

namespace gossipsim {

/// A process as if it had only some of its agents.
class CountedAgents final : public Process {
 public:
  /// Both must outlive it. The list may change meanwhile.
  CountedAgents(Process& all, const std::vector<AgentIndex>& counted, std::size_t dimension)
      : all_(all), counted_(counted), dimension_(dimension) {}

  Pause advance(const Limits& limits) override { return all_.advance(limits); }
  double now() const override { return all_.now(); }
  bool is_idle() const override { return all_.is_idle(); }
  Counters counters() const override { return all_.counters(); }
  bool has_server() const override { return all_.has_server(); }
  std::size_t message_bytes() const override { return all_.message_bytes(); }

  std::size_t estimates() const override { return counted_.size(); }
  UserObject user_object(AgentIndex agent) const override {
    return all_.user_object(counted_[agent]);
  }
  void copy_estimates(AgentIndex first, std::span<double> out) override {
    for (std::size_t at = 0; at < out.size(); at += dimension_)
      all_.copy_estimates(counted_[first++], out.subspan(at, dimension_));
  }

 private:
  Process& all_;
  const std::vector<AgentIndex>& counted_;
  std::size_t dimension_;
};

}  // namespace gossipsim
