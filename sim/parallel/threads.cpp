#include "sim/parallel/threads.hpp"

#include <functional>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

namespace gossipsim {
namespace {

void spread_over_threads(std::size_t count, const std::function<void()>& work) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, count);
  tbb::task_arena(static_cast<int>(count)).execute([&] {
    tbb::task_group group;
    for (std::size_t thread = 0; thread < count; ++thread) group.run(work);
    group.wait();
  });
}

}  // namespace

Workers on_threads(std::size_t count) {
  return {count > 0 ? count : static_cast<std::size_t>(tbb::info::default_concurrency()),
          spread_over_threads};
}

}  // namespace gossipsim
