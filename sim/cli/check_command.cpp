#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/console.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {
namespace {

std::string brief(const Json& value) {
  if (value.is_string()) return value;
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  if (!value.is_structured()) return value.is_null() ? "unknown" : compact_json(value);
  std::vector<std::string> parts;
  for (const auto& item : value.items()) {
    if (value.is_array() && parts.size() == 5) {
      parts.emplace_back("...");
      break;
    }
    parts.push_back((value.is_object() ? item.key() + ": " : "") + brief(item.value()));
  }
  return value.is_object() ? fmt::format("{{{}}}", joined_text(parts, ", "))
                           : fmt::format("[{}]", joined_text(parts, ", "));
}

void print_description(const Json& json) {
  const auto at = [&json](const char* key) { return brief(json[key]); };
  std::vector<std::vector<std::string>> rows{{"scenario", at("name")}};
  if (!json["swept"].empty())
    rows.push_back({"sweep", fmt::format("{} points over {}, {} runs; the first point follows",
                                         at("points"), at("swept"), at("runs"))});
  const bool directed = json["directed"];
  rows.push_back(
      {json["changing"] == true ? "union" : "graph",
       fmt::format(
           "{} agents, {} {}edges, {}degrees from {} to {}, diameter {}, algebraic connectivity {}",
           at("agents"), at("edges"), directed ? "directed " : "", directed ? "out-" : "",
           at("min_degree"), at("max_degree"), at("diameter"), at("algebraic_connectivity"))});
  if (json.contains("activation")) {
    rows.push_back(
        {"activation", fmt::format("gossip connectivity {}, and none has more than {}",
                                   at("gossip_connectivity"), brief(json["activation"]["bound"]))});
  } else if (!json["gossip_connectivity"].is_null() && json["edges"] > 0) {
    rows.push_back({"activation", "gossip connectivity " + at("gossip_connectivity")});
  }
  rows.push_back({"problem", fmt::format("{}, dimension {}", at("problem"), at("dimension"))});
  if (json.contains("rows"))
    rows.push_back({"data", fmt::format("{} rows, {} features, {} non-zeros", at("rows"),
                                        at("features"), at("nonzeros"))});
  if (!json["optimum"].is_null()) {
    rows.push_back({"optimum", at("optimum")});
    rows.push_back({"objective", fmt::format("{:.12g}", json["objective"].get<double>())});
    const double gap_bound = json["gap_bound"];
    rows.push_back({"certificate", std::isinf(gap_bound)
                                       ? at("certificate")
                                       : fmt::format("{}: objective within {:.1e}, x within {:.1e}",
                                                     at("certificate"), gap_bound,
                                                     json["distance_bound"].get<double>())});
  }
  for (const Json& algorithm : json["algorithms"]) {
    const std::string type = algorithm["label"] == algorithm["type"]
                                 ? ""
                                 : fmt::format(" ({})", brief(algorithm["type"]));
    rows.push_back({"algorithm", fmt::format("{}{} {}", brief(algorithm["label"]), type,
                                             brief(algorithm["parameters"]))});
    if (algorithm.contains("tuning")) {
      rows.push_back({"", fmt::format("to be tuned from there by {}, within {}",
                                      brief(algorithm["tuning"]["by"]),
                                      brief(algorithm["tuning"]["ranges"]))});
    }
  }
  rows.push_back({"stop", at("stop")});
  print_table(rows, "<<");
}

}  // namespace

void check_command(const ScenarioOptions& scenario, bool as_json_object) {
  Remarks on_reading;
  Sweep sweep = scenario.read(on_reading);
  log_remarks(on_reading);
  const Study study(std::move(sweep), Depth::kCheck);
  log_remarks(study.plan().remarks);
  const Json json = check_to_json(study.plan());
  as_json_object ? fmt::print("{}", json_text(json)) : print_description(json);
}

}  // namespace gossipsim
