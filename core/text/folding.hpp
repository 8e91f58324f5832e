#pragma once

#include <string>
#include <string_view>

namespace gossipsim {

/// Unicode's NFKC_Casefold: the same for names that differ only in letter case, width, invisible
/// characters or how accents are encoded. Text too long for a name comes back as it is.
std::string folded(std::string_view name);

}  // namespace gossipsim
