#include "core/graph/readers/edge_list.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

#include <fmt/format.h>

#include "core/graph/readers/draft_builder.hpp"
#include "core/graph/readers/edge_doubts.hpp"
#include "core/graph/readers/id_warnings.hpp"
#include "core/graph/readers/size_estimates.hpp"
#include "core/support/error.hpp"
#include "core/support/joined_text.hpp"
#include "core/tables/cells.hpp"
#include "core/tables/totals.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kEdgeForm =
    R"(an edge list with rows of "id id" or "id id weight" (topology.format sets another format))";

// Split at its comma, "a b 0,5" would pass for the two ids "a b 0" and "5".
bool splits_a_decimal(const RowCursor& row) {
  const std::string_view before = row.cell(0);
  return row.delimiter() == ',' && std::count(before.begin(), before.end(), ' ') >= 2 &&
         parse_integer(before.substr(before.rfind(' ') + 1)) && parse_integer(row.cell(1));
}

// "weight" is whatever the weight would be. Another name is a column's, or a dictionary's key.
GraphTableOptions with_attribute_column(const TextFile& file, GraphTableOptions options) {
  if (!options.attribute || to_lower(options.attribute->name) == "weight") return options;
  if (RowCursor first(file); !first.next() || !first.cell(2).starts_with('{'))
    options.weight = options.attribute;
  return options;
}

class EdgeListReader {
 public:
  EdgeListReader(const TextFile& file, const GraphTableOptions& options, Remarks& remarks)
      : file_(file),
        remarks_(remarks),
        builder_(file, options.edges()),
        options_(with_attribute_column(file, options)),
        columns_(find_edge_columns(file, options_, remarks)),
        row_(columns_.top.start) {}

  GraphDraft read() {
    const std::string kind = konect_kind(file_);
    bipartite_ = kind == "bip";
    two_way_ = kind == "sym" || bipartite_ || file_.content.starts_with("# Undirected graph");
    directed_ = kind == "asym" || file_.content.starts_with("# Directed graph");
    row_.next();
    const FirstEdges first{first_rows(columns_.top.start), row_.line()};
    if (!options_.header && !bipartite_) refuse_narrow_counts(first, file_);
    if (!columns_.ends_are_named && !bipartite_) refuse_transposed(first, file_);
    take_form_of_row();
    check_edge_list_size(file_, columns_);
    std::string last_name;
    do {
      read_row_or_explain(first.line);
      last_name = row_.cell(0);
    } while (row_.next());
    mention_form();
    GraphDraft draft = builder_.finish(
        fmt::format("an edge list parted by {}", delimiter_name(row_.delimiter())), remarks_);
    warn_of_hidden_rows(draft, file_, {row_.delimiter(), written_width_, first.line}, remarks_);
    warn_of_similar_ids(draft, file_, remarks_);
    if (bipartite_) return draft;
    check_counts(draft, columns_.top, file_, remarks_);
    if (!columns_.ends_are_named) doubt_ends(draft, columns_, first, file_, remarks_);
    if (!options_.header) doubt_top(draft, columns_, first, file_, remarks_);
    warn_of_totals(file_, last_name, "an edge", remarks_);
    return draft;
  }

 private:
  bool has_dictionary() const { return row_.cell(2).starts_with('{'); }

  void take_form_of_row() {
    width_ = row_.columns();
    written_width_ = row_.written_columns();
    has_dictionaries_ = has_dictionary();
    if (columns_.is_end(columns_.weight) || columns_.is_end(columns_.type)) {
      row_.fail(R"(the header above lacks an edge's ends; name two columns "source" and "target")");
    }
    if (has_dictionaries_ && (options_.weight || std::max(columns_.source, columns_.target) > 1)) {
      row_.fail(
          "column 3 is a NetworkX dictionary, which gives the weight; remove the column keys");
    }
    if (columns_.has_names()) return;
    if (splits_a_decimal(row_)) {
      row_.fail("both blanks and a comma part the numbers; use one separator, and decimal points");
    }
    if (!columns_.weight && std::max(columns_.source, columns_.target) == 1) take_third_column();
  }

  void take_third_column() {
    if (written_width_ < 3 || has_dictionaries_) return;
    const std::string_view third = row_.cell(2);
    if (is_absent(third) || row_.number(2) || parse_decimal(third, ',')) {
      columns_.weight = 2;
    } else if (!columns_.ends_are_named) {
      remarks_.warnings.push_back(
          fmt::format("{}:{}: ignored the third column, {}; ids with blanks need quotes",
                      file_.name, row_.line(), quote(third)));
    }
  }

  // Dictionaries differ in width, so only their place shows an id that fell into two columns.
  void check_dictionary_place() const {
    if (row_.columns() < 3 || has_dictionary() || columns_.has_names() || columns_.ends_are_named)
      return;
    const bool has_later_one = row_.columns() > 3 && row_.cell(row_.columns() - 1).ends_with('}');
    if (has_later_one || has_dictionaries_) {
      row_.fail(fmt::format(
          "expected two ids and NetworkX's dictionary, found {}; ids with blanks need quotes",
          quote(joined_text(row_.cells(), " "))));
    }
  }

  void check_width() const {
    const std::size_t needed = std::max(columns_.source, columns_.target) + 1;
    if (row_.columns() < needed) {
      row_.fail(
          fmt::format("expected {}, found {}", kEdgeForm, quote(joined_text(row_.cells(), " "))));
    }
    if (row_.columns() == width_ || row_.written_columns() == written_width_) return;
    const bool fits_header =
        row_.delimiter() != kBlankRuns && row_.columns() <= columns_.top.names.size();
    if (fits_header || has_dictionary()) return;
    row_.fail(fmt::format("{} columns, but the rows above have {}{}", row_.columns(), width_,
                          row_.delimiter() == kBlankRuns ? "; ids with blanks need quotes" : ""));
  }

  std::optional<double> dictionary_weight() const {
    const std::string_view text = row_.cell(2);
    const bool is_weight = !options_.attribute || to_lower(options_.attribute->name) == "weight";
    const std::string name = is_weight ? "weight" : options_.attribute_name();
    const std::size_t key = std::min(text.find("'" + name + "':"), text.find('"' + name + "\":"));
    if (key == std::string::npos) return std::nullopt;
    std::string_view value = text.substr(key + name.size() + 3);
    value.remove_prefix(std::min(value.find_first_not_of(", '"), value.size()));
    value = value.substr(0, value.find_first_of(",})'"));
    // NumPy 2 writes np.float64(0.5).
    value.remove_prefix(value.find('(') + 1);
    return DraftBuilder::weight_in(value, [&](const std::string& cause) { row_.fail(cause); });
  }

  std::optional<double> weight() const {
    if (has_dictionary()) return dictionary_weight();
    if (!columns_.weight || row_.cell(*columns_.weight).empty()) return std::nullopt;
    const auto value = row_.number(*columns_.weight);
    if (options_.attribute && is_absent(row_.cell(*columns_.weight))) return value;
    if (!value) row_.fail(bad_weight(row_.cell(*columns_.weight)));
    return value;
  }

  AgentIndex agent(std::size_t column, char side) {
    const std::string_view id = row_.id(column, kEdgeForm);
    return bipartite_ ? builder_.agent(side + std::string(id)) : builder_.agent(id);
  }

  void read_row() {
    check_dictionary_place();
    check_width();
    const AgentIndex source = agent(columns_.source, 'L');
    const AgentIndex target = agent(columns_.target, 'R');
    const std::string type = columns_.type ? to_lower(row_.cell(*columns_.type)) : "";
    builder_.add_edge(source, target, weight(), two_way_ || type == "undirected");
    if (type == "directed") directed_ = true;
  }

  // A table's first and last rows are where units and totals stand.
  void read_row_or_explain(std::size_t first_line) {
    try {
      read_row();
    } catch (const InputError& error) {
      if (row_.number(0)) throw;
      RowCursor below = row_;
      const bool is_first = row_.line() == first_line;
      if (is_first ? columns_.top.header_line == 0 : below.next()) throw;
      throw InputError(fmt::format("{}; if this row gives {}, remove it", error.what(),
                                   is_first ? "the columns' units" : "totals"));
    }
  }

  void mention_form() {
    const std::size_t titles = columns_.top.titles;
    if (titles > 0) {
      builder_.mention(fmt::format("{} line{} on top skipped", titles, titles == 1 ? "" : "s"));
    }
    if (columns_.top.header_line > 0) {
      const auto& names = columns_.top.names;
      const auto name = [&](std::size_t at) { return quote(at < names.size() ? names[at] : ""); };
      builder_.mention(fmt::format("header with ends {} and {}{}", name(columns_.source),
                                   name(columns_.target),
                                   columns_.weight ? " and weight " + name(*columns_.weight) : ""));
    } else if (options_.edge_list_key() != nullptr) {
      builder_.mention(fmt::format(
          "no header, ends in columns {} and {}, {}", columns_.source + 1, columns_.target + 1,
          columns_.weight ? fmt::format("weight in column {}", *columns_.weight + 1)
                          : "no other column read"));
    } else {
      builder_.mention(width_ > 3 && columns_.weight ? "no header, columns after the third ignored"
                                                     : "no header");
    }
    if (bipartite_) builder_.mention("bipartite, with L and R before the two columns' ids");
    if (directed_) builder_.mention_direction();
  }

  const TextFile& file_;
  Remarks& remarks_;
  DraftBuilder builder_;
  GraphTableOptions options_;
  EdgeColumns columns_;
  RowCursor row_;
  std::size_t width_ = 0;
  std::size_t written_width_ = 0;
  bool has_dictionaries_ = false;
  bool bipartite_ = false;
  bool two_way_ = false;
  bool directed_ = false;
};

}  // namespace

std::string konect_kind(const TextFile& file) {
  LineCursor lines(file.content);
  if (!lines.next() || !lines.text().starts_with('%')) return "";
  std::string_view rest = lines.text().substr(1);
  const std::string word = to_lower(take_word(rest));
  return is_among(word, "sym asym bip") ? word : "";
}

GraphDraft read_edge_list(const TextFile& file, Remarks& remarks,
                          const GraphTableOptions& options) {
  return EdgeListReader(file, options, remarks).read();
}

}  // namespace gossipsim
