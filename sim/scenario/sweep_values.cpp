#include "sim/scenario/sweep_values.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

bool is_labelled(const Node& item) {
  return item.items.size() == 2 && item.has("label") && item.has("value");
}

std::vector<Node> range_values(const Node& range) {
  const double from = range["from"].number();
  const double to = range["to"].number();
  const bool logarithmic = range["spacing"].text == "log";
  if (logarithmic && !(from > 0 && to > 0))
    range["spacing"].fail("log needs \"from\" and \"to\" above 0");
  std::vector<Node> values(range["points"].count());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(values.size() - 1);
    const double exact =
        logarithmic ? from * std::pow(to / from, share) : std::lerp(from, to, share);
    // To twelve digits, so that a third of the way from 0 to 0.3 is 0.1.
    values[i] = Node::of_number(parse_number(fmt::format("{:.12g}", exact)).value_or(to));
    values[i].origin = range.origin;
    values[i].may_round = true;
  }
  return values;
}

std::string short_text(const Node& value) {
  if (value.kind == Node::Kind::kNull) return "none";
  if (value.is_scalar())
    return value.is_path ? std::filesystem::path(value.text).filename().string() : value.text;
  std::vector<std::string> parts;
  for (const Node& item : value.items) {
    if (item.key != "type")
      parts.push_back((value.is_map() ? item.key + " " : "") + short_text(item));
  }
  const std::string inside = joined_text(parts, ", ");
  if (value.is_list()) return "[" + inside + "]";
  if (!value.has("type")) return parts.empty() ? "default" : inside;
  return parts.empty() ? value.type() : fmt::format("{} ({})", value.type(), inside);
}

// A key tells blocks apart only if two of them give it different values, or two of one type differ
// in having it.
bool tells_apart(const Node& block, const Node& entry, const std::vector<Node>& values) {
  const auto type_of = [](const Node& value) {
    return value.has("type") ? value.type() : value.text;
  };
  return std::ranges::any_of(values, [&](const Node& other) {
    const Node* twin = other.find(entry.key);
    return twin != nullptr ? short_text(*twin) != short_text(entry)
                           : type_of(other) == type_of(block);
  });
}

}  // namespace

Shape sweep_shape() {
  return shape::table(shape::either({
      shape::list(shape::anything(), {1, kMaxSweepPoints}),
      shape::record(
          {required("from", shape::number(), "the first value"),
           required("to", shape::number(), "the last value"),
           required("points", shape::count(2, kMaxSweepPoints), "how many values"),
           defaulted("spacing", shape::word({"linear", "log"}), "linear", "how they are spread")}),
  }));
}

Node& swept_value_in(Node& item) { return is_labelled(item) ? *item.find("value") : item; }

std::vector<Node> swept_values(const Node& entry) {
  if (entry.is_map()) return range_values(entry);
  std::vector<Node> values;
  for (Node item : entry.items) values.push_back(swept_value_in(item));
  return values;
}

std::vector<Node> sweep_labels(const Node& entry, const std::vector<Node>& values) {
  std::vector<Node> labels;
  std::map<std::string, int> uses;
  for (std::size_t i = 0; i < values.size(); ++i) {
    Node shown =
        entry.is_list() && is_labelled(entry.items[i]) ? entry.items[i]["label"] : values[i];
    if (shown.is_map()) {
      std::erase_if(shown.items, [&](const Node& key) {
        return key.key != "type" && !tells_apart(values[i], key, values);
      });
    }
    if (!shown.is_number()) {
      shown = Node::of_text(short_text(shown));
      if (const int use = ++uses[shown.text]; use > 1) shown.text += fmt::format(" #{}", use);
    }
    labels.push_back(std::move(shown));
  }
  return labels;
}

}  // namespace gossipsim
