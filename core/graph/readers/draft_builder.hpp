#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/id_table.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// How deep lists, subgraphs and groups may nest.
inline constexpr int kMaxGraphNesting = 100;

/// Collects what a reader finds, so that weights, coordinates and labels mean the same in every
/// format.
class DraftBuilder {
 public:
  explicit DraftBuilder(const TextFile& file) : file_(file) {}

  /// Adds the agent if it is new.
  AgentIndex agent(std::string_view id) { return ids_.intern(id); }
  /// Nothing if the id is taken.
  std::optional<AgentIndex> new_agent(std::string_view id);
  /// Nothing if the id was new; the reader should then fail.
  std::optional<AgentIndex> known_agent(std::string_view id);
  /// For formats whose agents have no ids: they are numbered from 1.
  void number_agents(std::size_t count) { draft_.agents = count; }

  /// Keeps a label or a coordinate, known by its name in any letter case, and ignores the rest.
  void describe(AgentIndex agent, std::string_view attribute, std::string_view value);
  void set_position(AgentIndex agent, Point position, bool geographic = false);

  /// Throws InputError if so many more edges would pass a limit.
  void expect_edges(double more) const;
  void add_edge(AgentIndex a, AgentIndex b, std::optional<double> weight);

  /// Adds a clause to the note.
  void mention(std::string_view clause);
  void mention_direction() { mention("directed, made undirected"); }

  /// Leaves one note on how the file was understood.
  GraphDraft finish(std::string_view format, Remarks& remarks);

 private:
  void set_coordinate(std::vector<Point>& points, AgentIndex agent, double Point::*axis,
                      std::string_view value);
  void settle_positions(Remarks& remarks);

  const TextFile& file_;
  IdTable ids_;
  GraphDraft draft_;
  std::vector<Point> plane_;
  std::vector<Point> globe_;
  std::size_t weighted_edges_ = 0;
  std::string bad_coordinate_;
  std::string clauses_;
};

/// These two take a name in lower case.
bool names_longitude(std::string_view name);
bool names_latitude(std::string_view name);

/// The message for a weight that is not a number.
std::string bad_weight(std::string_view text);

}  // namespace gossipsim
