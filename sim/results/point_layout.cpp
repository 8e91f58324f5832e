#include "sim/results/point_layout.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sim/results/csv.hpp"

namespace gossipsim {

PointLayout::PointLayout(const Json& summary, const Json& point)
    : dimension(point.at("problem").at("dimension")),
      has_reference(!point.at("optimum").is_null()),
      has_unique_optimum(has_reference && point.at("optimum").at("unique")),
      by_updates(point.at("record").at("by") == "updates") {
  if (point.at("stop").contains("error")) target = point["stop"]["error"].get<double>();
  for (const Json& value : point.at("values")) {
    swept_cells += ',';
    swept_cells += value.is_string()         ? csv_text(value.get<std::string>())
                   : value.is_number_float() ? fmt::format("{}", value.get<double>())
                                             : value.dump();
  }
  const Json& own = point.at("measures");
  for (const Json& name : summary.at("measures")) {
    const auto place = std::find(own.begin(), own.end(), name);
    measure_places.push_back(place == own.end() ? -1 : static_cast<int>(place - own.begin()));
  }
}

}  // namespace gossipsim
