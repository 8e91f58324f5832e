#include "sim/replay/edits.hpp"

#include <cmath>
#include <memory>
#include <set>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostAgentsForComplete = 100;
constexpr int kDeepestNesting = 8;

Shape edits_shape(std::size_t agents) {
  Shape events = events_shape();
  events.range.high = 500;
  const Shape link = shape::list(shape::text(), {2, 2});
  const Shape change = shape::record(
      {optional("add_agent", shape::text(), ""), optional("remove_agent", shape::text(), ""),
       optional("add_link", link, ""), optional("remove_link", link, "")});
  const Shape slowed = shape::row({shape::text(), shape::number({1, 1e3})}, 2);
  return shape::record(
      {optional("algorithms", shape::list(shape::text(), {1, 2}), ""),
       optional("topology", shape::word(topologies_on_offer(agents)), ""),
       optional("selection", shape::word(selections_on_offer()), ""),
       optional("loss", shape::probability(), ""), optional("delay", shape::number({0, 1e6}), ""),
       optional("step", shape::number({1e-3, 1e3}), ""),
       optional("graph", shape::list(change, {0, 200}), ""),
       optional("slow", shape::list(slowed, {0, 400}), ""), optional("events", events, "")});
}

// The library would keep the last of two equal keys, and nest without limit.
Json parse_strictly(const std::string& text) {
  std::vector<std::set<std::string>> open_objects;
  const auto check = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > kDeepestNesting) throw InputError("the edits are nested too deeply");
    if (event == Json::parse_event_t::object_start) open_objects.emplace_back();
    if (event == Json::parse_event_t::object_end) open_objects.pop_back();
    if (event == Json::parse_event_t::key &&
        !open_objects.back().insert(parsed.get<std::string>()).second)
      throw InputError("the edits have the key " + quote(parsed.get<std::string>()) + " twice");
    return true;
  };
  // To the library, a zero byte ends the text.
  Json json = text.find('\0') == std::string::npos ? parse_json(text, check, false) : Json();
  if (!json.is_object()) throw InputError("the edits are not a JSON object");
  return json;
}

void set_origin(Node& node, const Origin& origin) {
  node.origin = origin;
  for (Node& item : node.items) set_origin(item, origin);
}

}  // namespace

std::vector<std::string> topologies_on_offer(std::size_t agents) {
  std::vector<std::string> names{"ring", "path", "star", "tree"};
  const std::size_t side = std::llround(std::sqrt(agents));
  if (side * side == agents) names.emplace_back("grid");
  if (agents > 4) names.emplace_back("regular");
  if (agents <= kMostAgentsForComplete) names.emplace_back("complete");
  return names;
}

std::vector<std::string> selections_on_offer() {
  return {"uniform", "round-robin", "metropolis", "fastest"};
}

Node read_edits(const std::string& text, std::size_t agents) {
  if (text.size() > kMostEditBytes)
    throw InputError(fmt::format("the edits are longer than {} bytes", kMostEditBytes));
  Node edits = node_from_json(parse_strictly(text));
  set_origin(edits, {std::make_shared<const std::string>("edit")});
  return resolve(edits, edits_shape(agents), {});
}

}  // namespace gossipsim
