#include "sim/theory/round_chain.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "core/support/checkpoint.hpp"
#include "sim/theory/beyond_theory.hpp"
#include "sim/theory/growth.hpp"
#include "sim/theory/rounding.hpp"

namespace gossipsim {
namespace {

constexpr double kMostMoves = 2e6;
constexpr double kMostStates = 2e4;
constexpr double kMostCells = 2e7;
constexpr double kMostChainWork = 4e10;

// Of all the counts, in logarithms: std::lgamma is not for threads.
std::vector<double> log_factorials(std::size_t most) {
  std::vector<double> logs{0};
  while (logs.size() <= most) logs.push_back(logs.back() + std::log(logs.size()));
  return logs;
}

}  // namespace

RoundChain::RoundChain(const Model& model, bool has_barrier, double end)
    : clocks_(model.network.clocks), agents_(model.graph->agents()) {
  const bool is_poisson = clocks_.kind == Clocks::Kind::kPoisson;
  for (AgentIndex agent = 0; is_poisson && agent < agents_; ++agent)
    tick_rate_ += clocks_.rate(agent);
  const double mean = tick_rate_ * end;
  ticks_ = is_poisson ? std::floor(mean + 10 * std::sqrt(mean) + 30) : ticks_by(end);
  const double levels = ticks_ / static_cast<double>(is_poisson ? agents_ : 1) + 1;
  levels_ = static_cast<std::size_t>(std::min(levels, 2 * kMostCells));
  const bool waits_for_all = has_barrier || model.graph->arcs() == agents_ * (agents_ - 1);
  const auto [slowest, fastest] = std::ranges::minmax(clocks_.values);
  if (fastest == 0) throw BeyondTheory("agents that wake");
  if (waits_for_all && slowest == fastest) {
    count_the_done();
  } else {
    explore(waits_for_all ? nullptr : model.graph.get());
  }
  check_size();
}

void RoundChain::check_size() const {
  const auto states = static_cast<double>(states_);
  const auto moves = static_cast<double>(moves_.size());
  if (states > kMostStates || moves > kMostMoves) {
    throw BeyondTheory(
        "fewer agents, or barrier: true and equal clocks: here they can be ahead of each other in "
        "too many ways");
  }
  const auto levels = static_cast<double>(levels_);
  if (std::max(states, static_cast<double>(agents_)) * levels > kMostCells ||
      ticks_ * moves * levels > kMostChainWork)
    throw BeyondTheory("fewer agents or a shorter stop.time");
}

// Where all wait for all and their clocks are alike, it matters only how many are done.
void RoundChain::count_the_done() {
  states_ = agents_;
  const double chance = clocks_.values[0];
  const std::vector<double> logs = log_factorials(agents_);
  for (std::size_t done = 0; done < agents_; ++done) {
    const std::size_t left = agents_ - done;
    const auto add = [&](std::size_t more, double its_chance) {
      if (its_chance > 0)
        moves_.push_back({done, (done + more) % agents_, its_chance, more == left});
    };
    if (tick_rate_ > 0) {
      add(0, static_cast<double>(done) / static_cast<double>(agents_));
      add(1, static_cast<double>(left) / static_cast<double>(agents_));
      continue;
    }
    for (std::size_t more = 0; more <= left; ++more) {
      add(more, std::exp(logs[left] - logs[more] - logs[left - more]) * std::pow(chance, more) *
                    std::pow(1 - chance, left - more));
    }
  }
}

void RoundChain::explore(const Graph* neighbors) {
  std::map<Leads, std::size_t> states{{Leads(agents_), 0}};
  leads_.emplace_back(agents_);
  for (std::size_t from = 0; from < leads_.size(); ++from) {
    const auto add = [&](Leads next, double chance) {
      if (chance == 0) return;
      const bool ends_a_round = std::ranges::min(next) > 0;
      for (std::uint16_t& lead : next) lead -= ends_a_round ? 1 : 0;
      longest_lead_ = std::max<std::size_t>(longest_lead_, std::ranges::max(next));
      const auto [state, is_new] = states.try_emplace(next, leads_.size());
      if (is_new) leads_.push_back(std::move(next));
      moves_.push_back({from, state->second, chance, ends_a_round});
      states_ = leads_.size();
      check_size();
    };
    Leads leads = leads_[from];
    std::vector<AgentIndex> ready;
    double waiting = 0;
    for (AgentIndex agent = 0; agent < agents_; ++agent) {
      const auto is_behind = [&](AgentIndex other) { return leads[other] < leads[agent]; };
      if (neighbors != nullptr ? std::ranges::any_of(neighbors->neighbors(agent), is_behind)
                               : leads[agent] > 0) {
        waiting += clocks_.value(agent);
      } else {
        ready.push_back(agent);
      }
    }
    const std::function<void(std::size_t, double)> add_subsets = [&](std::size_t i, double chance) {
      if (i == ready.size() || chance == 0) return add(leads, chance);
      add_subsets(i + 1, chance * (1 - clocks_.value(ready[i])));
      ++leads[ready[i]];
      add_subsets(i + 1, chance * clocks_.value(ready[i]));
      --leads[ready[i]];
    };
    if (tick_rate_ == 0) {
      add_subsets(0, 1);
      continue;
    }
    add(leads, waiting / tick_rate_);
    for (const AgentIndex agent : ready) {
      ++leads[agent];
      add(leads, clocks_.rate(agent) / tick_rate_);
      --leads[agent];
    }
  }
}

std::vector<double> RoundChain::errors_by_tick(const Eigen::MatrixXd& errors) const {
  const auto levels = static_cast<Eigen::Index>(levels_);
  const auto agents = static_cast<double>(agents_);
  // Finite, so that a level that has no chance adds nothing.
  const Eigen::MatrixXd shares = errors.cwiseMin(1e300) / agents;
  const Eigen::VectorXd means = shares.rowwise().sum();
  Eigen::MatrixXd in_state = Eigen::MatrixXd::Zero(levels, states_);
  for (std::size_t state = 0; state < states_; ++state) {
    const double ahead = static_cast<double>(state) / agents;
    if (leads_.empty())
      in_state.col(state) = (1 - ahead) * means.head(levels) + ahead * means.segment(1, levels);
    for (AgentIndex agent = 0; !leads_.empty() && agent < agents_; ++agent)
      in_state.col(state) += shares.col(agent).segment(leads_[state][agent], levels);
  }
  Eigen::MatrixXd chances = Eigen::MatrixXd::Zero(levels + 1, states_);
  Eigen::MatrixXd next = chances;
  chances(0, 0) = 1;
  std::vector<double> by_tick;
  for (std::size_t tick = 0; static_cast<double>(tick) <= ticks_; ++tick) {
    checkpoint();
    const auto reached = static_cast<Eigen::Index>(tick / (tick_rate_ > 0 ? agents_ : 1) + 1);
    by_tick.push_back(chances.topRows(reached).cwiseProduct(in_state.topRows(reached)).sum());
    next.topRows(reached + 1).setZero();
    for (const Move& move : moves_) {
      next.col(move.to).segment(move.ends_a_round ? 1 : 0, reached) +=
          move.chance * chances.col(move.from).head(reached);
    }
    // Subnormal numbers are slow.
    chances.topRows(reached + 1) =
        (next.topRows(reached + 1).array() > 1e-290).select(next.topRows(reached + 1), 0);
  }
  return by_tick;
}

std::vector<double> RoundChain::expected_errors(const Eigen::MatrixXd& errors,
                                                const std::vector<double>& times) const {
  const std::vector<double> by_tick = errors_by_tick(errors);
  const std::vector<double> logs = log_factorials(by_tick.size());
  std::vector<double> expected;
  for (const double time : times) {
    const double mean = tick_rate_ * time;
    if (mean == 0) {  // Bernoulli clocks, or time 0.
      expected.push_back(clipped_error(by_tick[static_cast<std::size_t>(ticks_by(time))]));
      continue;
    }
    double error = 0;
    for (std::size_t tick = 0; tick < by_tick.size(); ++tick) {
      const double log_chance = static_cast<double>(tick) * std::log(mean) - mean - logs[tick];
      error += std::exp(log_chance) * by_tick[tick];
    }
    expected.push_back(clipped_error(error));
  }
  return expected;
}

// Each round that ends weighs by what it does to the error.
std::optional<double> RoundChain::rate(double rate_per_round) const {
  if (rate_per_round == 0) return 0;
  const double factor = std::exp(-rate_per_round);
  const std::size_t span = tick_rate_ > 0 ? 2 * agents_ : 2;
  double work = 0;
  const std::optional<double> growth = log_growth(
      [&](Eigen::VectorXd& weights) {
        for (std::size_t tick = 0; tick < span; ++tick) {
          checkpoint();
          Eigen::VectorXd next = Eigen::VectorXd::Zero(weights.size());
          for (const Move& move : moves_)
            next[move.to] += move.chance * (move.ends_a_round ? factor : 1) * weights[move.from];
          weights.swap(next);
        }
        work += static_cast<double>(span * moves_.size()) + 1e5;
        return work < 2e9;
      },
      Eigen::VectorXd::Unit(states_, 0));
  if (!growth) return std::nullopt;
  const double per_tick = *growth / static_cast<double>(span);
  return tick_rate_ > 0 ? -tick_rate_ * std::expm1(per_tick) : -per_tick;
}

}  // namespace gossipsim
