#include "sim/theory/probing.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <fmt/format.h>

#include "core/algebra/lanczos.hpp"
#include "core/problems/quadratic.hpp"
#include "sim/engine/neighbor_picker.hpp"
#include "sim/theory/beyond_theory.hpp"
#include "sim/theory/jump.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostEntries = 4500;

using Triplets = std::vector<Eigen::Triplet<double>>;

LinearSystem::Sparse matrix_of(const Triplets& entries, std::size_t rows, std::size_t columns) {
  LinearSystem::Sparse matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

void add_row(Triplets& matrix, std::size_t row, const LinearForm& form) {
  for (const auto& [unknown, weight] : form.terms()) matrix.emplace_back(row, unknown, weight);
}

class Prober {
 public:
  Prober(const LinearMethod& method, const Model& model)
      : model_(model),
        agents_(model.graph->agents()),
        is_synchronous_(method.is_synchronous),
        handlers_(method.make()),
        network_{*handlers_, *model.graph, Timing(model), {agents_ + 1}} {
    Triplets start;
    for (AgentIndex agent = 0; agent <= agents_; ++agent)
      add_row(start, agent, LinearForm::of(agent));
    for (AgentIndex agent = 0; agent < agents_; ++agent) {
      std::size_t entry = size();
      for (const LinearForm& form : handlers_->start(agent)) add_row(start, entry++, form);
      network_.firsts.push_back(entry);
    }
    if (const std::size_t entries = size() - agents_ - 1; entries > kMostEntries) {
      throw BeyondTheory(fmt::format("a smaller network: its agents keep {} vectors, and {} fit",
                                     entries, kMostEntries));
    }
    start_ = matrix_of(start, size(), agents_ + 1);
  }

  LinearSystem run() {
    LinearSystem system = probe_system(true);
    handlers_->age();
    if (!acts_alike(system, probe_system(false))) throw BeyondTheory("constant steps");
    const auto& problem = dynamic_cast<const QuadraticProblem&>(*model_.problem);
    const std::size_t dimension = problem.dimension();
    Eigen::MatrixXd constants(agents_ + 1, dimension);
    for (std::size_t j = 0; j < dimension; ++j) {
      for (AgentIndex agent = 0; agent < agents_; ++agent)
        constants(agent, j) = problem.centers()[agent * dimension + j];
      constants(agents_, j) = model_.minimizer()[j];
    }
    system.start = start_ * constants;
    system.balance();
    return system;
  }

 private:
  std::size_t size() const { return network_.firsts.back(); }

  std::vector<double> choices_of(AgentIndex agent, double chance) const {
    if (!handlers_->chooses_neighbor()) return {chance};
    std::vector<double> chances = selection_shares(*model_.graph, model_.network, agent);
    for (double& share : chances) share *= chance;
    return chances;
  }

  LinearSystem probe_system(bool with_couplings) const {
    const Clocks& clocks = model_.network.clocks;
    LinearSystem system{.is_in_ticks = is_synchronous_ || clocks.kind == Clocks::Kind::kBernoulli,
                        .constants = static_cast<Eigen::Index>(agents_ + 1)};
    Triplets drift;
    const auto add = [&](Jump& jump, double rate) {
      jump.deliver_all();
      jump.add_mean(rate, drift);
      if (with_couplings) jump.add_couplings(rate, system);
    };
    Jump tick(network_);
    Triplets errors;
    for (AgentIndex agent = 0; agent < agents_; ++agent) {
      add_row(errors, agent,
              handlers_->estimate(agent, network_.unknowns_of(agent)) - LinearForm::of(agents_));
      if (system.is_in_ticks) {
        tick.wake(agent, choices_of(agent, is_synchronous_ ? 1 : clocks.value(agent)));
      } else {
        Jump alone(network_);
        alone.wake(agent, choices_of(agent, 1));
        add(alone, clocks.rate(agent));
      }
    }
    add(tick, 1);
    system.drift = matrix_of(drift, size(), size());
    system.errors = matrix_of(errors, agents_, size());
    return system;
  }

  // On states that a run can reach. On others, a method may well have two ways to the same sum.
  bool acts_alike(const LinearSystem& one, const LinearSystem& other) const {
    constexpr int kSteps = 4;
    Eigen::VectorXd state = start_ * fixed_noise(start_.cols());
    const auto agree = [&state](const LinearSystem::Sparse& a, const LinearSystem::Sparse& b) {
      const Eigen::VectorXd difference = a * state - b * state;
      const Eigen::VectorXd scale = a.cwiseAbs() * state.cwiseAbs();
      return !(difference.array().abs() > 1e-12 * scale.array()).any();
    };
    for (int step = 0; step < kSteps; ++step) {
      if (!agree(one.drift, other.drift) || !agree(one.errors, other.errors)) return false;
      state += (one.drift * state).eval() / (2 * one.pace());
    }
    return true;
  }

  const Model& model_;
  std::size_t agents_;
  bool is_synchronous_;
  std::unique_ptr<LinearHandlers> handlers_;
  ProbedNetwork network_;
  LinearSystem::Sparse start_;  // From the constants to the state.
};

}  // namespace

LinearSystem probe(const LinearMethod& method, const Model& model) {
  return Prober(method, model).run();
}

}  // namespace gossipsim
