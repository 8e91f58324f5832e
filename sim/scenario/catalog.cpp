#include "sim/scenario/catalog.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/text/tokens.hpp"
#include "sim/centralized/method_types.hpp"
#include "sim/protocols/registry.hpp"
#include "sim/scenario/scenario.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kTypesOfRelease1 =
    "async-admm sync-admm distributed-admmds+ daspdsds gossip-gradient distributed-cdpd "
    "gradient-tracking pg-extra sync-gradient gossip-average push-sum pdsds admmds+ "
    "forward-backward fista chambolle-pock minibatch-admmds+ smpdsds cdpd sdca rcd quadratic "
    "average least-squares logistic svm tv-regression";
constexpr std::string_view kAddedInRelease2 =
    "nids diging apapc async-pg-extra choco-sgd accelerated-gossip push-diging gradient-push lbfgs "
    "softmax";

// A program may have taken any other name before a built-in type did, and keeps it.
template <class Entry>
void add_own_types(std::vector<Entry>& entries, std::vector<Entry> own,
                   std::vector<std::string>& names, std::vector<std::string>& displaced) {
  for (const Entry& entry : own) names.push_back(entry.declaration.name);
  std::erase_if(entries, [&](const Entry& entry) {
    const auto& name = entry.declaration.name;
    const auto has_name = [&name](const Entry& other) { return other.declaration.name == name; };
    if (is_among(name, kTypesOfRelease1) || std::ranges::none_of(own, has_name)) return false;
    displaced.push_back(name);
    return true;
  });
  for (Entry& entry : own) add_entry(entries, std::move(entry));
}

}  // namespace

bool is_type_of_release_2(std::string_view name) {
  return is_among(name, kTypesOfRelease1) || is_among(name, kAddedInRelease2);
}

Catalog::Catalog(Additions additions)
    : algorithms_(protocol_types()),
      problems_(quadratic_problem_types()),
      attacks_(attack_types()),
      measures_(std::move(additions.measures)),
      graph_(std::move(additions.graph)),
      code_digests_(std::move(additions.code_digests)) {
  for (const auto& family :
       {splitting_types(), baseline_types(), minibatch_types(), coordinate_types()}) {
    algorithms_.insert(algorithms_.end(), family.begin(), family.end());
  }
  for (const ProblemRecipe& recipe : data_problem_types()) problems_.push_back(recipe);
  problems_.push_back(mlp_problem_type());
  problems_.push_back(dispatch_problem_type());
  add_own_types(algorithms_, std::move(additions.algorithms), own_type_names_, displaced_names_);
  add_own_types(problems_, std::move(additions.problems), own_type_names_, displaced_names_);
  add_own_types(penalties_, std::move(additions.penalties), own_type_names_, displaced_names_);
  add_own_types(attacks_, std::move(additions.attacks), own_type_names_, displaced_names_);
  shape_ = scenario_shape(*this);
}

}  // namespace gossipsim
