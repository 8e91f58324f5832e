#include "core/support/memory.hpp"

#include <algorithm>
#include <memory>

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/support/control_group.hpp"
#include "core/support/error.hpp"

namespace gossipsim {

double memory_budget() {
  static const double budget = [] {
    double least =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
      rlimit limit{};
      if (getrlimit(resource, &limit) == 0)
        least = std::min(least, static_cast<double>(limit.rlim_cur));
    }
    return std::min(least, control_group_memory());
  }();
  return budget;
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

void check_memory(double bytes, std::string_view purpose) {
  if (bytes <= memory_budget()) return;
  throw InputError(fmt::format(
      "{} needs an estimated {:.3g} GB of memory, past this machine's limit of {:.3g} GB", purpose,
      bytes / 1e9, memory_budget() / 1e9));
}

}  // namespace gossipsim
