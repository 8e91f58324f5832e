#include "sim/engine/vector_space.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace gossipsim {

VectorSpace::VectorSpace(const Problem& problem, const World& world)
    : problem_(problem),
      quadratic_(dynamic_cast<const QuadraticProblem*>(&problem)),
      options_(world.options),
      pool_(problem.dimension()),
      zero_(pool_.take()),
      changed_(world.changed_costs),
      costs_((changed_ ? *changed_ : problem).local_costs()),
      vector_bits_(options_.compression.bits(problem.dimension())),
      has_penalty_(problem.has_penalty()),
      may_tamper_(world.network.noise > 0 || world.network.timeline.adversary),
      world_(world),
      noise_rng_(world.streams.open(Purpose::kNoise)),
      aggregator_(options_.aggregation) {
  std::fill_n(zero_, pool_.padded_bytes() / sizeof(double), 0.0);
  const std::optional<Sampling>& sampling = options_.sampling;
  if (auto gradients = sampling ? costs_->batch_gradients(sampling->is_saga) : nullptr) {
    std::vector<std::size_t> rows(problem.agents());
    for (AgentIndex agent = 0; agent < rows.size(); ++agent) rows[agent] = problem.rows(agent);
    batches_.emplace(std::move(gradients), rows, sampling->batch, world.streams);
  }
  if (options_.compression.is_on())
    compressor_.emplace(options_.compression, problem.agents(), world.streams);
  costs_->seed(world.streams);
  const VectorPool::Scope scope(pool_);
  if (options_.momentum.beta > 0) momenta_.emplace(options_.momentum, problem.agents());
}

VectorSpace::~VectorSpace() = default;

void VectorSpace::follow_costs() {
  if (changed_ == world_.changed_costs) return;
  std::unique_ptr<LocalCosts> costs = world_.changed_costs->local_costs();
  costs->seed({world_.streams.open(Purpose::kDropout, world_.faults.epoch().period).bits()});
  if (batches_) batches_->draw_from(costs->batch_gradients(options_.sampling->is_saga));
  other_rows_ += costs_->rows_touched();
  earlier_unsolved_ += costs_->unsolved();
  costs_ = std::move(costs);
  replaced_ = std::exchange(changed_, world_.changed_costs);
  quadratic_ = nullptr;
  centers_.reset();
}

PooledVector VectorSpace::shift_of_center(AgentIndex agent) const {
  const auto center_in = [&](const Problem& costs) {
    const std::span centers = dynamic_cast<const QuadraticProblem&>(costs).centers();
    return Vec(centers.subspan(agent * dimension(), dimension()));
  };
  return center_in(*changed_) - center_in(replaced_ ? *replaced_ : problem_);
}

void VectorSpace::find_gradient(AgentIndex agent, const Vec& x, Vec& result) {
  if (batches_ && batches_->samples(agent))
    return batches_->estimate(agent, x.span(), result.span());
  costs_->gradient(agent, x.span(), result.span());
  if (quadratic_ != nullptr) copy_centers_if_small();
}

void VectorSpace::copy_centers_if_small() {
  constexpr std::size_t kLargestCopy = 16 << 20;  // Bytes. A run's footprint does not count it.
  if (problem_.agents() * pool_.slot_bytes() > kLargestCopy) return;
  const double* center = quadratic_->centers().data();
  for (Vec& copy : centers_.emplace(problem_.agents())) {
    std::copy_n(center, dimension(), copy.data());
    center += dimension();
  }
}

PooledVector VectorSpace::start(AgentIndex agent, const World& world) const {
  Vec x;
  options_.start.place(agent, world.streams, problem_.box(), x.span());
  return x;
}

void VectorSpace::tamper(Payload& payload, ArcIndex arc) {
  const double noise = world_.network.noise;
  const bool is_lie = world_.is_lie(arc);
  if (noise == 0 && !is_lie) return;
  // The zeros of a sparse vector do not travel.
  const bool spares_zeros = options_.compression.is_sparse();
  double* first = nullptr;
  double* last = nullptr;
  for (const double* sent = payload; sent != nullptr; sent = VectorPool::follower_of(sent)) {
    double* copy = pool_.take();
    std::copy_n(sent, dimension(), copy);
    if (is_lie) world_.network.timeline.adversary->lie(*world_.liars, arc, {copy, dimension()});
    for (std::size_t j = 0; noise > 0 && j < dimension(); ++j)
      copy[j] = spares_zeros && copy[j] == 0 ? 0 : copy[j] + noise * noise_rng_.normal();
    if (last == nullptr) {
      first = copy;
    } else {
      VectorPool::chain(last, copy);
      VectorPool::release(copy);
    }
    last = copy;
  }
  release(std::exchange(payload, first));
}

}  // namespace gossipsim
