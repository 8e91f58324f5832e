#include "core/text/folding.hpp"

#include <cstddef>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

namespace gossipsim {

std::string folded(std::string_view name) {
  // Sorting a run of accents takes quadratic time.
  constexpr std::size_t kLongestName = 200;
  if (name.size() > kLongestName) return std::string(name);
  const std::string text(name);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> result(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), &std::free);
  return result ? reinterpret_cast<const char*>(result.get()) : text;
}

}  // namespace gossipsim
