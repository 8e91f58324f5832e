#include "sim/engine/delay_sampler.hpp"

namespace gossipsim {

void fill_by_law(Batch& batch, Rng& rng, const DelayLaw& law) {
  switch (law.kind) {
    case DelayLaw::Kind::kUniform:
      return fill_uniform(batch, rng, law.min, law.max);
    case DelayLaw::Kind::kExponential:
      return fill_exponential(batch, rng, law.mean);
    case DelayLaw::Kind::kLognormal:
      return fill_lognormal(batch, rng, law.mean, law.shape);
    case DelayLaw::Kind::kPareto:
      return fill_pareto(batch, rng, law.mean, law.shape);
    default:
      return batch.fill(law.mean);
  }
}

}  // namespace gossipsim
