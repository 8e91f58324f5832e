#include "sim/scenario/placement.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "sim/scenario/catalog.hpp"

namespace gossipsim {
namespace {

// A number stands for every coordinate.
Vector read_point(const Node& node, std::size_t dimension) {
  if (node.is_scalar()) return Vector::Constant(static_cast<Index>(dimension), node.any_number());
  if (node.items.size() != dimension)
    node.fail(fmt::format("the list has {} values, but x has {}", node.items.size(), dimension));
  Vector point(dimension);
  std::ranges::transform(node.items, point.data(),
                         [](const Node& end) { return end.any_number(); });
  return point;
}

}  // namespace

Key bounds_key() {
  const auto ends = [](const std::vector<std::string>& none) {
    const Shape end = shape::either({shape::number(), shape::word(none)});
    return shape::either({end.parts[0], end.parts[1], shape::list(end, {1})});
  };
  return optional(
      "bounds",
      shape::record({optional("min", ends({"-inf", "-.inf"}), "for all coordinates, or for each"),
                     optional("max", ends({"inf", ".inf"}), "likewise")}),
      "the box that x must stay in");
}

Box read_bounds(const Node& problem, std::size_t dimension) {
  const Node* bounds = problem.find("bounds");
  if (bounds == nullptr || !bounds->is_map()) return {};  // No user's parameter is a map.
  if (bounds->items.empty()) bounds->fail(R"(give "min", "max" or both)");
  const auto read = [&](const char* key, double none) {
    return bounds->has(key) ? read_point((*bounds)[key], dimension)
                            : Vector(Vector::Constant(static_cast<Index>(dimension), none));
  };
  const Box box{read("min", -kInfinity), read("max", kInfinity)};
  for (Index j = 0; j < box.lower.size(); ++j) {
    if (box.lower[j] <= box.upper[j]) continue;
    bounds->fail(fmt::format("min is above max in coordinate {}: {} against {}", j + 1,
                             box.lower[j], box.upper[j]));
  }
  return box.lower.array().isInf().all() && box.upper.array().isInf().all() ? Box{} : box;
}

void add_start_key(Variant& problem) {
  // The solvers of the support vector machine work on its dual.
  if (declares(problem, "start") || problem.name == "svm") return;
  const Shape drawn = shape::choice(
      {{"normal", "drawn for each agent", {required("sd", shape::positive(), "of each entry")}}});
  problem.keys.push_back(
      optional("start", shape::either({shape::number(), shape::list(shape::number(), {1}), drawn}),
               "where x starts; else at 0, or a neural network at random"));
}

Start read_start(const Node& problem, const Catalog& catalog, const Task& task) {
  const bool is_own = declares(entry_for(catalog.problems(), problem).declaration, "start");
  const Node* given = is_own ? nullptr : problem.find("start");
  if (given != nullptr && given->is_map()) return {.deviation = (*given)["sd"].number()};
  if (given == nullptr && task.draw_start) return {.draw_common = task.draw_start};
  const bool is_bounded = task.problem && !task.problem->box().is_everything();
  if (given == nullptr && !is_bounded) return {};
  Vector point =
      read_point(given != nullptr ? *given : Node::of_number(0), task.objective->dimension());
  if (is_bounded) task.problem->box().project(point);
  return point.isZero(0) ? Start{} : Start{{point.begin(), point.end()}};
}

Vector typical_start(const Node& problem, std::size_t dimension, const Box& box) {
  const Node* given = problem.find("start");
  Vector x =
      read_point(given != nullptr && !given->is_map() ? *given : Node::of_number(0), dimension);
  if (given != nullptr && given->is_map())
    x = (*given)["sd"].number() * std::sqrt(x.size()) * fixed_noise(x.size()).normalized();
  box.project(x);
  return x;
}

void add_optimum_key(Variant& problem) {
  if (declares(problem, "optimum")) return;
  problem.keys.push_back(
      optional("optimum", shape::either({shape::number(), shape::list(shape::number(), {1})}),
               "the minimizer, in place of a solve for it"));
}

const Node* given_optimum(const Node& problem, const Catalog& catalog) {
  const bool is_own = declares(entry_for(catalog.problems(), problem).declaration, "optimum");
  const Node* given = is_own ? nullptr : problem.find("optimum");
  if (given != nullptr && !problem["reference"].boolean())
    given->fail(
        "gives the reference optimum, but problem.reference is false; make that true, or drop "
        "this");
  return given;
}

std::vector<double> read_optimum(const Node& given, const Task& task) {
  const Vector x = read_point(given, task.objective->dimension());
  for (Index j = 0; task.problem && j < x.size(); ++j) {
    if (task.problem->box().nearest(j, x[j]) != x[j])
      given.fail(fmt::format("coordinate {} is outside problem.bounds", j + 1));
  }
  return {x.begin(), x.end()};
}

}  // namespace gossipsim
