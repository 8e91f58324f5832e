#include "sim/study/sharing.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/text/log.hpp"

namespace gossipsim {
namespace {

// Ends a job because another worker has failed.
struct Abandoned {};

}  // namespace

void share_out(const Workers& workers,
               const std::function<bool(const std::atomic<bool>&)>& one_job) {
  std::atomic<bool> failed = false;
  const auto work = [&] {
    try {
      while (!failed && one_job(failed)) {
      }
    } catch (const Abandoned&) {
      return;
    } catch (...) {
      failed = true;
      throw;
    }
  };
  log_line(LogLevel::kDetail, fmt::format("workers: {}", std::max<std::size_t>(workers.count, 1)));
  workers.count > 1 ? workers.spread(workers.count, work) : work();
}

JobProgress reporter(const Workers& workers, const std::atomic<bool>& failed) {
  return [&, reported = 0.0](double share) mutable {
    if (failed) throw Abandoned();
    share = std::min(share, 1.0);
    if (workers.on_progress) workers.on_progress(share - std::exchange(reported, share));
  };
}

std::vector<std::string> results_of_jobs(
    std::size_t count, Workers workers,
    const std::function<std::string(std::size_t, const JobProgress&)>& job) {
  std::vector<std::string> results(count);
  std::atomic<std::size_t> next = 0;
  const JobQueue source{[&] {
                          const std::size_t index = next++;
                          return index < count ? std::to_string(index) : "";
                        },
                        [&results](std::string_view result) {
                          const std::size_t end = result.find(' ');
                          results[std::stoul(std::string(result.substr(0, end)))] =
                              result.substr(end + 1);
                        }};
  const auto work = [&job](const JobQueue& queue, const Workers& crew) {
    share_out(crew, [&](const std::atomic<bool>& failed) {
      const std::string index = queue.next_job();
      if (index.empty()) return false;
      const JobProgress report = reporter(crew, failed);
      queue.take_result(index + ' ' + job(std::stoul(index), report));
      report(1);
      return true;
    });
  };
  workers.count = std::min(workers.count, count);
  workers.apart&& workers.count > 1 ? workers.apart->serve(source, workers, work)
                                    : work(source, workers);
  return results;
}

}  // namespace gossipsim
