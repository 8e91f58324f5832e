#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/remarks.hpp"
#include "sim/scenario/scenario.hpp"

namespace gossipsim {

/// A scenario as its points: one for each combination of the swept values, the last key changing
/// fastest. Without `sweep` there is one point.
class Sweep {
 public:
  /// Reads a scenario file, applies `--set` options, and checks the form of every point.
  Sweep(const std::filesystem::path& file, const std::vector<std::string>& set_options,
        const Catalog& catalog, Remarks& remarks);
  /// The same for a tree.
  Sweep(Node written, const Catalog& catalog, ScenarioPlace place);

  /// The same scenario after one more `--set`.
  Sweep with_option(const std::string& set_option) const;

  const Catalog& catalog() const { return *catalog_; }

  /// Whether the scenario itself has that top-level key, and does not leave it to its default.
  bool states(std::string_view key) const { return base_.has(key); }

  std::size_t points() const { return points_; }
  /// That point's scenario, resolved.
  Node scenario(std::size_t point) const { return point_of(base_, point); }
  /// Resolves such a scenario again after an edit, with the same input files.
  Node resolved(const Node& edited) const { return resolve_scenario(edited, *catalog_, place_); }

  /// Calls `action`, and adds to its input errors which point they are about.
  template <class Action>
  auto at_point(std::size_t point, Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      throw InputError(error.what() + where(point));
    }
  }

  std::vector<std::string> keys() const;
  /// A number or a short text for each key.
  std::vector<Node> labels(std::size_t point) const;

  /// One scenario that gives the same points from any folder, with every shared default written
  /// out unless that would change the points.
  const Node& saved() const { return saved_; }
  /// Every file that some point reads.
  const std::vector<std::string>& input_files() const { return input_files_; }
  /// Of the bytes that every run reads from one of them.
  std::string digest_of(const std::string& file) const { return place_.files->digest(file); }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  struct Axis {
    Node written;
    std::vector<Node> values;
    std::vector<Node> labels;
    std::size_t stride = 1;

    std::size_t index(std::size_t point) const { return point / stride % values.size(); }
  };

  Node point_of(Node written, std::size_t point) const;
  std::string where(std::size_t point) const;
  void read_axes(const Node& sweep);
  void count_points();
  void settle(Axis& axis) const;
  void drop_repeats(Axis& axis);
  bool gives_the_points(const Node& written) const;
  Node as_written_anywhere() const;
  void save();

  Node written_sweep_;  // Null without one.
  Node base_;
  const Catalog* catalog_;
  ScenarioPlace place_;
  std::vector<Axis> axes_;
  std::size_t points_ = 1;
  Node saved_;
  std::vector<std::string> input_files_;
  std::vector<std::string> notes_;
};

}  // namespace gossipsim
