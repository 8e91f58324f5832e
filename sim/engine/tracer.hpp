#pragma once

#include <cstdint>
#include <map>

#include "sim/engine/trace.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// Hands a run's events to a sink, if there is one, in order of time.
class Tracer {
 public:
  using Event = TraceEvent::Kind;

  Tracer(const World& world, TraceSink* sink) : world_(world), sink_(sink) {}

  /// Null if nothing is traced.
  TraceSink* sink() const { return sink_; }

  void of_agent(Event kind, AgentIndex agent) {
    if (sink_ != nullptr) [[unlikely]]
      record({world_.now, kind, agent});
  }

  /// It happens at the arc's source.
  void of_arc(Event kind, ArcIndex arc, std::uint64_t message) {
    if (sink_ != nullptr) [[unlikely]]
      record(on_arc(world_.now, kind, arc, message));
  }

  /// Of a message that waits for its link until `start`. Needs a sink.
  void of_queueing(ArcIndex arc, std::uint64_t message, double start);
  /// Of the links that a changing graph has at time 0.
  void of_first_links();
  /// Records the turns that have come by now.
  void catch_up();

 private:
  TraceEvent on_arc(double time, Event kind, ArcIndex arc, std::uint64_t message) const;
  void record(const TraceEvent& event);

  const World& world_;
  TraceSink* sink_;
  std::multimap<double, TraceEvent> coming_;
};

}  // namespace gossipsim
