#include "sim/storage/trial_journal.hpp"

#include <cstddef>
#include <fstream>
#include <functional>
#include <string>

#include "sim/storage/tuning_json.hpp"

namespace gossipsim {
namespace {

// Returns the length of the lines that were whole, and that `take` did not find damaged.
std::uint64_t read_lines(const std::filesystem::path& path,
                         const std::function<void(const Json&)>& take) {
  std::ifstream stream(path, std::ios::binary);
  std::uint64_t intact = 0;
  try {
    for (std::string line; std::getline(stream, line) && !stream.eof(); intact += line.size() + 1)
      take(parse_json(line));
  } catch (const Json::exception&) {
    return intact;
  } catch (const InputError&) {
    return intact;
  }
  return intact;
}

void take_line(Search& search, const Json& line) {
  const std::size_t count = line.at("trials");
  if (line.contains("choice")) {
    if (count > search.trials.size() || line["choice"].get<std::size_t>() >= count)
      throw InputError("the chosen trial is not there");
    search.choice = line["choice"].get<std::size_t>();
    search.trials.resize(count);
    return;
  }
  if (count == 0 || count > search.trials.size() + 1) throw InputError("a trial is missing");
  Trial trial = trial_from_json(line.at("last"));
  search.trials.resize(count);
  search.trials.back() = std::move(trial);
}

}  // namespace

void TrialJournal::take_choices(const Plan& earlier) {
  const SearchList theirs(earlier);
  for (const Search& search : theirs.all()) {
    if (search.choice) SearchList::save(search);
  }
}

void TrialJournal::open(const std::filesystem::path& path) {
  const std::uint64_t intact = read_lines(path, [this](const Json& line) {
    Search* search = find(line.at("point"), line.at("algorithm"));
    if (search != nullptr && !search->choice) take_line(*search, line);
  });
  if (std::filesystem::exists(path)) std::filesystem::resize_file(path, intact);
  file_.emplace(path, OutputFile::Mode::kAppend);
}

void TrialJournal::close() {
  if (file_) file_->close();
  file_.reset();
}

std::optional<Search> TrialJournal::next() {
  std::optional<Search> search = SearchList::next();
  const std::lock_guard lock(writing_);
  if (search) last_heard_[{search->point, search->algorithm}] = Clock::now();
  return search;
}

void TrialJournal::save(const Search& search) {
  SearchList::save(search);
  const std::lock_guard lock(writing_);
  const Clock::time_point now = Clock::now();
  const std::chrono::duration<double> spent =
      now - std::exchange(last_heard_[{search.point, search.algorithm}], now);
  Json line{{"point", search.point},
            {"algorithm", search.algorithm},
            {"seconds", spent.count()},
            {"trials", search.trials.size()}};
  if (search.choice) {
    line["choice"] = *search.choice;
  } else {
    line["last"] = trial_to_json(search.trials.back());
  }
  if (!file_) return;
  file_->write(line.dump() + "\n");
  file_->flush();
}

double TrialJournal::seconds_in(const std::filesystem::path& path) {
  double seconds = 0;
  read_lines(path, [&seconds](const Json& line) { seconds += line.at("seconds").get<double>(); });
  return seconds;
}

}  // namespace gossipsim
