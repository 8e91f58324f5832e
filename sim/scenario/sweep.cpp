#include "sim/scenario/sweep.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/sweep_values.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

// Gives a value as the user wrote it the absolute paths of its resolved form.
void adopt_paths(Node& written, const Node& resolved) {
  if (written.is_scalar() && resolved.is_path) {
    written.text = resolved.text;
    written.is_text = written.is_path = true;
  }
  for (std::size_t i = 0; i < written.items.size(); ++i) {
    const Node* twin = resolved.is_list() && i < resolved.items.size()
                           ? &resolved.items[i]
                           : resolved.find(written.items[i].key);
    if (twin != nullptr) adopt_paths(written.items[i], *twin);
  }
}

// Drops what differs between two points. That is swept, or a default that depends on what is.
void keep_shared(Node& shared, const Node& other) {
  if (shared.is_list() && other.is_list() && shared.items.size() == other.items.size()) {
    for (std::size_t i = 0; i < shared.items.size(); ++i)
      keep_shared(shared.items[i], other.items[i]);
  }
  if (!shared.is_map() || !other.is_map()) return;
  std::unordered_map<std::string_view, const Node*> twins;
  for (const Node& entry : other.items) twins[entry.key] = &entry;
  std::erase_if(shared.items, [&](const Node& entry) {
    const auto twin = twins.find(entry.key);
    return entry.key != "type" && (twin == twins.end() || twin->second->text != entry.text);
  });
  for (Node& entry : shared.items) {
    if (const auto twin = twins.find(entry.key); twin != twins.end())
      keep_shared(entry, *twin->second);
  }
}

void collect_paths(const Node& node, std::vector<std::string>& paths) {
  if (node.is_path && std::ranges::count(paths, node.text) == 0) paths.push_back(node.text);
  for (const Node& item : node.items) collect_paths(item, paths);
}

}  // namespace

Sweep::Sweep(const std::filesystem::path& file, const std::vector<std::string>& set_options,
             const Catalog& catalog, Remarks& remarks)
    : Sweep(read_scenario(file, set_options, remarks), catalog, ScenarioPlace::of(file)) {}

Sweep::Sweep(Node written, const Catalog& catalog, ScenarioPlace place)
    : base_(std::move(written)), catalog_(&catalog), place_(std::move(place)) {
  if (Node* sweep = base_.find("sweep")) {
    written_sweep_ = *sweep;
    sweep->path = "sweep";
    for (const Node& entry : sweep->items) {
      if (entry.is_map() && !entry.has("from") && !entry.has("to")) {
        entry.fail(
            "sweep takes dotted paths, each with a list or a range, as in network.loss: [0, 0.1]");
      }
    }
    read_axes(resolve(*sweep, sweep_shape(), {}));
    base_.erase("sweep");
  }
  count_points();
  for (Axis& axis : axes_) settle(axis);
  const Node first = scenario(0);
  for (Axis& axis : axes_) {
    if (axis.written.is_map() && rules_of(first).drops_repeated_points) drop_repeats(axis);
    axis.labels = sweep_labels(axis.written, axis.values);
  }
  count_points();
  save();
  // Only these read a file again, and an edit may come at any time.
  if (points_ > 1 || first["resample"].boolean()) place_.files->set_room(memory_budget() / 8);
}

Sweep Sweep::with_option(const std::string& set_option) const {
  Node written = base_;
  if (written_sweep_.is_map()) written.set("sweep", written_sweep_);
  Remarks none;
  return {with_options(std::move(written), {set_option}, none), *catalog_, place_};
}

void Sweep::read_axes(const Node& sweep) {
  for (const Node& entry : sweep.items) {
    const std::string root = entry.key.substr(0, entry.key.find('.'));
    if (root == "name" || root == "plots" || root == "behavior" || root == "sweep")
      entry.fail("this key belongs to the whole study, and cannot be swept");
    axes_.push_back({entry, swept_values(entry)});
    points_ *= axes_.back().values.size();
    if (points_ > kMaxSweepPoints)
      entry.fail(fmt::format("the sweep is past the limit of {} points", kMaxSweepPoints));
  }
}

// The last key changes fastest.
void Sweep::count_points() {
  points_ = 1;
  for (auto axis = axes_.rbegin(); axis != axes_.rend(); ++axis) {
    axis->stride = points_;
    points_ *= axis->values.size();
  }
}

// Rounding to a count can bring a range's values together.
void Sweep::drop_repeats(Axis& axis) {
  const std::size_t asked = axis.values.size();
  axis.values.erase(std::unique(axis.values.begin(), axis.values.end(), is_same_tree),
                    axis.values.end());
  if (axis.values.size() == asked) return;
  notes_.push_back(axis.written.located(
      fmt::format("the range's {} points give only {} different values, and each is run once",
                  asked, axis.values.size())));
}

Node Sweep::point_of(Node written, std::size_t point) const {
  // A block goes in before the keys inside it.
  for (const auto at : order_by(axes_, [](const Axis& axis) { return axis.written.key.size(); }))
    assign(written, axes_[at].written.key, axes_[at].values[axes_[at].index(point)]);
  return at_point(point, [&] { return resolved(written); });
}

std::string Sweep::where(std::size_t point) const {
  std::string values;
  for (const Axis& axis : axes_) {
    values += fmt::format("{}{} = {}", values.empty() ? "" : ", ", axis.written.key,
                          to_inline_yaml(axis.values[axis.index(point)]));
  }
  return values.empty() ? "" : fmt::format(" (at the sweep's point {})", values);
}

void Sweep::settle(Axis& axis) const {
  for (std::size_t i = 0; i < axis.values.size(); ++i) {
    const Node point = scenario(i * axis.stride);
    const Node* resolved = find_path(point, axis.written.key);
    if (resolved == nullptr) continue;
    Node& value = axis.values[i];
    if (value.is_number() && resolved->is_number()) value.text = resolved->text;
    adopt_paths(value, *resolved);
    if (axis.written.is_list()) adopt_paths(swept_value_in(axis.written.items[i]), *resolved);
  }
}

bool Sweep::gives_the_points(const Node& written) const {
  try {
    for (std::size_t point = 0; point < points_; ++point) {
      if (!is_same_tree(point_of(written, point), scenario(point))) return false;
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

Node Sweep::as_written_anywhere() const {
  Node written = base_;
  for (std::size_t point = 0; point < points_; ++point) adopt_paths(written, scenario(point));
  for (const char* key : {"name", "behavior"}) written.set(key, saved_[key]);
  return written;
}

void Sweep::save() {
  saved_ = scenario(0);
  collect_paths(saved_, input_files_);
  for (std::size_t point = 1; point < points_; ++point) {
    const Node other = scenario(point);
    keep_shared(saved_, other);
    collect_paths(other, input_files_);
  }
  if (axes_.empty()) return;
  // A sweep may rename or remove the very key that one of its paths leads through.
  if (!gives_the_points(saved_)) saved_ = as_written_anywhere();
  Node& sweep = saved_.set("sweep", Node::empty_map());
  for (const Axis& axis : axes_) sweep.items.push_back(axis.written);
}

std::vector<std::string> Sweep::keys() const {
  std::vector<std::string> keys;
  for (const Axis& axis : axes_) keys.push_back(axis.written.key);
  return keys;
}

std::vector<Node> Sweep::labels(std::size_t point) const {
  std::vector<Node> labels;
  for (const Axis& axis : axes_) labels.push_back(axis.labels[axis.index(point)]);
  return labels;
}

}  // namespace gossipsim
