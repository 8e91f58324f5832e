#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "sim/storage/output_file.hpp"
#include "sim/study/searches.hpp"

namespace gossipsim {

/// Searches that outlast the program: each trial and each choice is a line of JSON in one file.
class TrialJournal final : public SearchList {
 public:
  static constexpr const char* kFile = "trials.journal";

  using SearchList::SearchList;

  /// Takes over the searches that this plan, of the same study, has finished.
  void take_choices(const Plan& earlier);
  /// Takes in what the file has, up to a torn line, and appends to it from then on.
  void open(const std::filesystem::path& path);
  void close();

  std::optional<Search> next() override;
  void save(const Search& search) override;

  /// The wall-clock time that the file's trials took.
  static double seconds_in(const std::filesystem::path& path);

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<OutputFile> file_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Clock::time_point> last_heard_;
  std::mutex writing_;
};

}  // namespace gossipsim
