#include "sim/storage/activation_table.hpp"

#include <cstddef>
#include <optional>

#include <fmt/format.h>

#include "sim/storage/csv.hpp"

namespace gossipsim {
namespace {

void for_each_activation_row(const Plan& plan, auto visit) {
  for (std::size_t point = 0; point < plan.points.size(); ++point) {
    if (const std::optional<ActivationFacts>& found = plan.points[point].activation) {
      for (const ActivationFacts::Row& row : found->rows) visit(point, row);
    }
  }
}

}  // namespace

std::string activation_table(const Plan& plan) {
  std::string table = "point,agent,neighbor,rate,probability\n";
  for_each_activation_row(plan, [&](std::size_t point, const ActivationFacts::Row& row) {
    table += fmt::format("{},{},{},{},{}\n", point, csv_text(row.agent), csv_text(row.neighbor),
                         row.rate, row.probability);
  });
  return table;
}

Json activation_rows_to_json(const Plan& plan) {
  Json rows = Json::array();
  for_each_activation_row(plan, [&](std::size_t point, const ActivationFacts::Row& row) {
    rows.push_back({point, row.agent, row.neighbor, row.rate, row.probability});
  });
  return rows;
}

void read_activation_rows(const Json& rows, Plan& plan) {
  for (const Json& row : rows) {
    const std::size_t point = row.at(0);
    if (point >= plan.points.size() || !plan.points[point].activation)
      throw InputError("the activation is of another study");
    plan.points[point].activation->rows.push_back({row.at(1), row.at(2), row.at(3), row.at(4)});
  }
}

}  // namespace gossipsim
