#include "sim/engine/tracer.hpp"

namespace gossipsim {

void Tracer::of_queueing(ArcIndex arc, std::uint64_t message, double start) {
  of_arc(Event::kQueue, arc, message);
  coming_.emplace(start, on_arc(start, Event::kTransmit, arc, message));
}

void Tracer::of_first_links() {
  const Graph& graph = world_.graph;
  for (ArcIndex arc = 0; sink_ != nullptr && graph.changes_in_time() && arc < graph.arcs(); ++arc) {
    if (graph.schedule()->is_present(arc, 0)) of_arc(Event::kLinkPresent, arc, 0);
  }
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
