#pragma once

#include <memory>

#include "core/costs/coupling.hpp"
#include "core/costs/separable_term.hpp"
#include "core/costs/smooth_term.hpp"

namespace gossipsim {

/// f(x) + g(x) + h(M x): what the one-machine methods minimize.
struct Composite {
  std::shared_ptr<const SmoothTerm> f;
  SeparableTerm g;
  CoupledTerm coupled = CoupledTerm::none(f->dimension());
};

}  // namespace gossipsim
