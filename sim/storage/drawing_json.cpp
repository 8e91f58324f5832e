#include "sim/storage/drawing_json.hpp"

namespace gossipsim {

Json drawing_to_json(const Drawing& drawing) {
  Json json{{"ids", drawing.ids},
            {"labels", drawing.labels},
            {"positions", drawing.positions},
            {"edges", drawing.edges}};
  if (!drawing.arrows.empty()) json["arrows"] = drawing.arrows;
  if (!drawing.presence.empty()) json["presence"] = drawing.presence;
  if (!drawing.agent_rates.empty())
    json.update({{"agent_rates", drawing.agent_rates}, {"link_rates", drawing.link_rates}});
  return json;
}

}  // namespace gossipsim
