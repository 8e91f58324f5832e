#include <memory>
#include <vector>

#include "core/solvers/methods/coordinate_descent.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/centralized/method_process.hpp"
#include "sim/centralized/method_types.hpp"

namespace gossipsim {
namespace {

Launcher configure_cdpd(Setup& setup) {
  const Composite problem = *setup.model().composite();
  // The copy by columns is made here, so that it is refused early if it does not fit.
  const double balanced = setup["sigma"].blamed_for([&] { return balanced_cdpd_sigma(problem); });
  const double sigma = setup.number("sigma", [balanced] { return balanced; });
  return launch_method(
      setup, [=](const Rng& rng) { return make_cdpd(problem, sigma, kShareOfBound, rng); });
}

AlgorithmType svm_baseline(const char* name, const char* help,
                           std::unique_ptr<Method> (*make)(const Composite&, const Rng&)) {
  return {{name, help},
          [make](Setup& setup) {
            return launch_method(setup, [make, problem = setup.model().composite()](
                                            const Rng& rng) { return make(*problem, rng); });
          },
          [](const Model& model) {
            return model.problem_type == "svm"
                       ? ""
                       : "takes only the problem \"svm\", not " + model.problem_type;
          }};
}

}  // namespace

std::vector<AlgorithmType> coordinate_types() {
  return {
      {{"cdpd",
        "Fercoq and Bianchi's primal-dual coordinate descent",
        {automatic_key("sigma", "the dual step")}},
       configure_cdpd,
       needs_one_prediction_a_row},
      svm_baseline("sdca", "dual coordinate ascent, which ignores the intercept", make_sdca),
      svm_baseline("rcd", "Necoara and Patrascu's descent on pairs of dual coordinates", make_rcd)};
}

}  // namespace gossipsim
