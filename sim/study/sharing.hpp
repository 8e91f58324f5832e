#pragma once
// How jobs are shared among workers.

#include <atomic>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "sim/study/study.hpp"

namespace gossipsim {

/// Is told the share done of one job. It may throw to end the job.
using JobProgress = std::function<void(double)>;

/// Has workers in this process call `one_job` until it returns false. It is told whether another
/// has failed.
void share_out(const Workers& workers,
               const std::function<bool(const std::atomic<bool>&)>& one_job);

/// Passes on what is new, and ends the job once another has failed.
JobProgress reporter(const Workers& workers, const std::atomic<bool>& failed);

/// The results of the jobs from 0 to `count` - 1, which may be done in other processes.
std::vector<std::string> results_of_jobs(
    std::size_t count, Workers workers,
    const std::function<std::string(std::size_t, const JobProgress&)>& job);

}  // namespace gossipsim
