#include "core/data/dataset.hpp"

#include "core/data/matrix.hpp"

namespace gossipsim {

std::size_t Dataset::features() const { return matrix->columns(); }

std::size_t Dataset::nonzeros() const { return matrix->nonzeros(); }

}  // namespace gossipsim
