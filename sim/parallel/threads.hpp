#pragma once

#include <cstddef>

#include "sim/study/study.hpp"

namespace gossipsim {

/// Workers on so many threads; on all cores for 0.
Workers on_threads(std::size_t count);

}  // namespace gossipsim
