// In place of the file readers: what they made of each file when the page was written.

#include "sim/scenario/input_files.hpp"

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/parsed_inputs.hpp"

namespace gossipsim {
namespace {

template <class Parsed>
Parsed carried(std::map<std::string, Parsed> ParsedInputs::*kind, const Node& path,
               const std::optional<ColumnChoice>& attribute = std::nullopt) {
  const auto& all = ParsedInputs::current()->*kind;
  const auto found = all.find(input_key(path, attribute));
  if (found == all.end()) throw InputError("this page does not carry that reading of " + path.text);
  return found->second;
}

}  // namespace

GraphDraft read_topology_file(const Node& topology, const std::optional<ColumnChoice>& attribute,
                              Remarks& /*remarks*/) {
  return carried(&ParsedInputs::graphs, topology["path"], attribute);
}

GraphDraft read_positions_file(const Node& topology, Remarks& /*remarks*/) {
  return carried(&ParsedInputs::graphs, topology["positions"]);
}

GraphDraft read_contacts_file(const Node& topology, Remarks& /*remarks*/) {
  return carried(&ParsedInputs::graphs, topology["path"]);
}

SquareMatrix read_delay_file(const Node& delay, Remarks& /*remarks*/) {
  return carried(&ParsedInputs::matrices, delay["path"]);
}

std::vector<std::string> read_owners_file(const Node& path, std::size_t /*rows*/,
                                          Remarks& /*remarks*/) {
  return carried(&ParsedInputs::owners, path);
}

Dataset read_data_file(const Node& data, Labels /*labels*/,
                       const std::optional<ColumnChoice>& /*owner*/, const TestFile* /*test*/,
                       Remarks& /*remarks*/) {
  return carried(&ParsedInputs::datasets, data["path"]);
}

}  // namespace gossipsim
