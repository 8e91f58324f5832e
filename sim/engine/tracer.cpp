#include "sim/engine/tracer.hpp"

namespace gossipsim {

void Tracer::of_queueing(ArcIndex arc, std::uint64_t message, double start) {
  of_arc(Event::kQueue, arc, message);
  coming_.emplace(start, on_arc(start, Event::kTransmit, arc, message));
}

void Tracer::catch_up() {
  while (!coming_.empty() && coming_.begin()->first <= world_.now)
    sink_->record(coming_.extract(coming_.begin()).mapped());
}

TraceEvent Tracer::on_arc(double time, Event kind, ArcIndex arc, std::uint64_t message) const {
  return {time, kind, world_.graph.source(arc), world_.graph.target(arc), message};
}

void Tracer::record(const TraceEvent& event) {
  catch_up();
  sink_->record(event);
}

}  // namespace gossipsim
