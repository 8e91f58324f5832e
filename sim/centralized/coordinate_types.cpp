#include <memory>
#include <vector>

#include "core/solvers/methods/coordinate_descent.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/class_values.hpp"
#include "sim/centralized/method_process.hpp"
#include "sim/centralized/method_types.hpp"

namespace gossipsim {
namespace {

// The dual of the svm has a coordinate for each row.
Vector sigmas_by_class(const Node& given, const Model& model, double balanced) {
  if (model.problem_type != "svm")
    given.fail("a sigma for each class needs the problem \"svm\", not " + model.problem_type);
  if (!given.is_map()) {
    // The longer the side of a multiplier's box, the longer its primal step should be.
    const Box& box = model.composite()->g.box;
    const Vector costs = box.upper - box.lower;
    return balanced * costs.maxCoeff() * costs.cwiseInverse();
  }
  const auto [negative, positive] = read_class_values(given, *model.data);
  if (!negative || !positive) given.fail("give a sigma for each of the two classes");
  Vector sigmas(model.data->rows());
  for (Index row = 0; row < sigmas.size(); ++row)
    sigmas[row] = model.data->labels[row] > 0 ? *positive : *negative;
  return sigmas;
}

Launcher configure_cdpd(Setup& setup) {
  const Composite problem = *setup.model().composite();
  // The copy by columns is made here, so that it is refused early if it does not fit.
  const double balanced = setup["sigma"].blamed_for([&] { return balanced_cdpd_sigma(problem); });
  if (setup["sigma"].is_map() || setup["sigma"].text == "per-class") {
    return launch_method(
        setup, [=, sigmas = sigmas_by_class(setup["sigma"], setup.model(), balanced)](
                   const Rng& rng) { return make_cdpd(problem, sigmas, kShareOfBound, rng); });
  }
  const double sigma = setup.number("sigma", [balanced] { return balanced; });
  return launch_method(
      setup, [=](const Rng& rng) { return make_cdpd(problem, sigma, kShareOfBound, rng); });
}

AlgorithmType svm_baseline(const char* name, const char* help,
                           std::unique_ptr<Method> (*make)(const Composite&, const Rng&)) {
  return solver(
      {name, help},
      [make](Setup& setup) {
        return launch_method(setup, [make, problem = setup.model().composite()](const Rng& rng) {
          return make(*problem, rng);
        });
      },
      [](const Model& model) {
        return model.problem_type == "svm"
                   ? ""
                   : "takes only the problem \"svm\", not " + model.problem_type;
      });
}

}  // namespace

std::vector<AlgorithmType> coordinate_types() {
  Key sigma = automatic_key(
      "sigma", "the dual step; on svm, per-class or a map from labels gives each class its own");
  // Beside a number and the word auto, it takes one more word, or a map.
  sigma.shape.parts[1].words.emplace_back("per-class");
  sigma.shape.parts.push_back(shape::table(shape::positive()));
  return {
      solver({"cdpd", "Fercoq and Bianchi's primal-dual coordinate descent", {sigma}},
             configure_cdpd, needs_one_prediction_a_row),
      svm_baseline("sdca", "dual coordinate ascent, which ignores the intercept", make_sdca),
      svm_baseline("rcd", "Necoara and Patrascu's descent on pairs of dual coordinates", make_rcd)};
}

}  // namespace gossipsim
