#include "sim/storage/expected_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/storage/csv.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kExpectedHeader = "point,algorithm,time,error\n";

std::string start_of_rows(std::size_t point, const AlgorithmFacts& algorithm) {
  return fmt::format("{},{},", point, csv_text(algorithm.label));
}

double take_number(std::string_view& table, char ending) {
  const std::string_view cell = table.substr(0, table.find(ending));
  table.remove_prefix(std::min(cell.size() + 1, table.size()));
  return parse_number(cell).value_or(cell == "inf" ? kInfinity : std::nan(""));
}

}  // namespace

std::string expected_table(const Plan& plan) {
  std::string rows;
  for (std::size_t point = 0; point < plan.points.size(); ++point) {
    for (const AlgorithmFacts& algorithm : plan.points[point].algorithms) {
      for (const ExpectedError& row : algorithm.expected)
        rows += fmt::format("{}{},{}\n", start_of_rows(point, algorithm), row.time, row.error);
    }
  }
  return rows.empty() ? "" : std::string(kExpectedHeader) + rows;
}

void read_expected_table(std::string_view table, Plan& plan) {
  if (table.starts_with(kExpectedHeader)) table.remove_prefix(kExpectedHeader.size());
  for (std::size_t point = 0; point < plan.points.size(); ++point) {
    for (AlgorithmFacts& algorithm : plan.points[point].algorithms) {
      for (const std::string start = start_of_rows(point, algorithm); table.starts_with(start);) {
        table.remove_prefix(start.size());
        algorithm.expected.push_back({take_number(table, ','), take_number(table, '\n')});
      }
    }
  }
  if (!table.empty()) throw InputError("the expected errors are of another study");
}

}  // namespace gossipsim
