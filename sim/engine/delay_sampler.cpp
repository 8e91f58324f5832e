#include "sim/engine/delay_sampler.hpp"

namespace gossipsim {

void DelaySampler::refill(Rng& rng) {
  next_ = 0;
  switch (law_->kind) {
    case DelayLaw::Kind::kUniform:
      return fill_uniform(draws_, rng, law_->min, law_->max);
    case DelayLaw::Kind::kExponential:
      return fill_exponential(draws_, rng, law_->mean);
    case DelayLaw::Kind::kLognormal:
      return fill_lognormal(draws_, rng, law_->mean, law_->shape);
    case DelayLaw::Kind::kPareto:
      return fill_pareto(draws_, rng, law_->mean, law_->shape);
    default:
      return draws_.fill(law_->mean);
  }
}

}  // namespace gossipsim
