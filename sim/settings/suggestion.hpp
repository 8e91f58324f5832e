#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gossipsim {

/// `did you mean "loss"?` if one name is close, else the list of names.
std::string suggest(std::string_view given, const std::vector<std::string>& names);

}  // namespace gossipsim
