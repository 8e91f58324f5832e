#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/results/statistics.hpp"
#include "sim/storage/output_file.hpp"

namespace gossipsim {

inline constexpr const char* kJournalFile = "runs.journal";

/// Appends runs to one file as they end. Whatever stops the program, all but a torn last record is
/// there to be read.
class JournalWriter {
 public:
  /// Keeps the first `intact_bytes` of an earlier file.
  JournalWriter(const std::filesystem::path& path, std::uint64_t intact_bytes);

  /// `trace` is a file with the run's rows of events.csv, which is taken in and removed; or empty.
  void append(std::string_view record, const std::filesystem::path& trace);
  void close();

 private:
  OutputFile file_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

/// The runs in any number of journals, by index. It keeps eight bytes of memory for each.
class JournalReader final : public RunStore {
 public:
  /// The plan must outlive it.
  explicit JournalReader(const Plan& plan);

  /// Reads up to the first damaged record, and returns how many bytes that is.
  std::uint64_t scan(const std::filesystem::path& path);

  bool has(std::uint64_t index) const override { return places_[index] != kAbsent; }
  std::uint64_t found() const { return found_; }
  /// The wall-clock time that the runs took.
  double seconds() const { return seconds_; }

  RunResult read(std::uint64_t index) override;
  /// Copies the trace of the run that was read last.
  void copy_trace(OutputFile& out);

 private:
  static constexpr std::uint64_t kAbsent = ~std::uint64_t{0};

  std::optional<RunResult> read_record();

  const Plan& plan_;
  RunOrder order_;
  std::vector<std::filesystem::path> paths_;
  std::vector<std::uint64_t> starts_{0};  // Of each file, as if they were one.
  std::vector<std::uint64_t> places_;
  std::ifstream stream_;
  std::size_t open_file_ = 0;
  std::uint64_t left_in_file_ = 0;
  std::uint64_t trace_bytes_ = 0;
  std::uint64_t found_ = 0;
  double seconds_ = 0;
};

}  // namespace gossipsim
