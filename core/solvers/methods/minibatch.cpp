#include "core/solvers/methods/minibatch.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "core/random/alias_table.hpp"

namespace gossipsim {
namespace {

class BatchMethod : public Method {
 public:
  BatchMethod(Batches batches, const AdmmdsSteps& steps)
      : mean_x(Vector::Zero(static_cast<Index>(batches.dimension))),
        mean_y(mean_x),
        xs(batches.count, mean_x),
        ys(xs),
        costs_(std::move(batches.costs)),
        steps_(steps),
        next_(mean_x) {}

  void start_at(const Vector& x) final { xs.assign(xs.size(), mean_x = x); }
  const Vector& x() const final { return mean_x; }
  std::uint64_t updates_per_pass() const final { return xs.size(); }

 protected:
  // Equations (5.5), where the paper's ȳ is the mean of the y_n. In algorithm 4 that stays zero.
  void move_batch(AgentIndex n) {
    const double tau = steps_.tau.at(iteration);
    dual_change_ = (xs[n] - mean_x) / steps_.mu.at(iteration) - mean_y;
    costs_->gradient(n, as_span(xs[n]), as_span(next_));
    next_ = xs[n] - tau * (next_ + ys[n] + 2 * dual_change_);
    costs_->prox_penalty(n, tau, as_span(next_));
    xs[n] = steps_.relaxation * next_ + (1 - steps_.relaxation) * xs[n];
    ys[n] += steps_.relaxation * dual_change_;
  }

  static void average(const std::vector<Vector>& parts, Vector& mean) {
    mean.setZero();
    for (const Vector& part : parts) mean += part;
    mean /= static_cast<double>(parts.size());
  }

  Vector mean_x;
  Vector mean_y;
  std::vector<Vector> xs;
  std::vector<Vector> ys;
  std::uint64_t iteration = 0;

 private:
  std::unique_ptr<LocalCosts> costs_;
  AdmmdsSteps steps_;
  Vector next_;
  Vector dual_change_;
};

class MinibatchAdmmds final : public BatchMethod {
 public:
  using BatchMethod::BatchMethod;

  void step() override {
    for (AgentIndex n = 0; n < xs.size(); ++n) move_batch(n);
    average(xs, mean_x);
    average(ys, mean_y);  // Zero but for rounding, which this takes out again.
    ++iteration;
  }
  std::uint64_t updates_of_next_step() override { return xs.size(); }
};

class Smpdsds final : public BatchMethod {
 public:
  Smpdsds(Batches batches, const AdmmdsSteps& steps, std::span<const double> weights,
          const Rng& rng)
      : BatchMethod(std::move(batches), steps), table_(make_alias_table(weights)), rng_(rng) {}

  void step() override {
    const AgentIndex n = draw_index(table_, rng_);
    old_x_ = xs[n];
    old_y_ = ys[n];
    move_batch(n);
    // The means follow each move, and are summed afresh once a pass.
    if (++iteration % xs.size() == 0) {
      average(xs, mean_x);
      average(ys, mean_y);
    } else {
      mean_x += (xs[n] - old_x_) / static_cast<double>(xs.size());
      mean_y += (ys[n] - old_y_) / static_cast<double>(xs.size());
    }
  }

 private:
  std::vector<AliasEntry> table_;
  Rng rng_;
  Vector old_x_;
  Vector old_y_;
};

}  // namespace

std::unique_ptr<Method> make_minibatch_admmds(Batches batches, const AdmmdsSteps& steps) {
  return std::make_unique<MinibatchAdmmds>(std::move(batches), steps);
}

std::unique_ptr<Method> make_smpdsds(Batches batches, const AdmmdsSteps& steps,
                                     std::span<const double> weights, const Rng& rng) {
  return std::make_unique<Smpdsds>(std::move(batches), steps, weights, rng);
}

}  // namespace gossipsim
