#pragma once

#include <string>
#include <string_view>

namespace gossipsim {

/// A warning that only a later draw of `resample` has brought.
std::string of_draw(unsigned replication, std::string_view warning);

/// Equal for two warnings that say the same of different draws, or with other numbers.
std::string gist_of(std::string_view warning);

/// The same for a warning `of_draw`; any other is its own.
std::string gist_across_draws(std::string_view warning);

}  // namespace gossipsim
