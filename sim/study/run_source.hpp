#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "sim/results/run_result.hpp"
#include "sim/study/experiments.hpp"

namespace gossipsim {

/// Hands out runs and takes them back finished. Any thread may call it.
class RunSource {
 public:
  virtual ~RunSource() = default;

  /// Nothing once all are handed out.
  virtual std::optional<RunId> next() = 0;
  /// `record` is the encoded run.
  virtual void finish(const RunId& id, const std::string& record) = 0;
};

struct Workers {
  std::size_t threads = 1;
  /// Where runs leave their traces; empty for none.
  std::filesystem::path trace_folder;
  /// Called from any thread with the part of one run done since the last call, and with minus their
  /// sum at its end. It may throw to stop the work.
  std::function<void(double)> on_progress;
};

std::filesystem::path trace_path(const std::filesystem::path& folder, const RunId& id);

/// Makes runs until the source has none left.
void work_off(RunSource& source, Experiments& experiments, const Workers& workers);

}  // namespace gossipsim
