#include "sim/cli/phases.hpp"

#include <optional>
#include <utility>

#include "sim/cli/interruption.hpp"
#include "sim/cli/progress_bar.hpp"

namespace gossipsim {
namespace {

// These two move the bar for what other ranks finish.
class CountedRuns final : public RunSource {
 public:
  CountedRuns(RunSource& source, ProgressBar& bar, double total)
      : source_(source), bar_(bar), total_(total) {}

  std::optional<RunId> next() override { return source_.next(); }
  void finish(RunResult run) override {
    source_.finish(std::move(run));
    bar_.add(1 / total_);
  }

 private:
  RunSource& source_;
  ProgressBar& bar_;
  double total_;
};

class CountedSearches final : public SearchSource {
 public:
  CountedSearches(SearchSource& source, ProgressBar& bar, double total)
      : source_(source), bar_(bar), total_(total) {}

  std::optional<Search> next() override { return source_.next(); }
  void save(const Search& search) override {
    source_.save(search);
    if (search.choice) bar_.add(1 / total_);
  }

 private:
  SearchSource& source_;
  ProgressBar& bar_;
  double total_;
};

Workers moving(ProgressBar& bar, double total, Workers workers) {
  workers.on_progress = [&bar, total](double jobs) {
    DeferredInterruption::poll();
    bar.add(jobs / total);
  };
  return workers;
}

}  // namespace

void make_trials(Study& study, StudyFolder& folder, SavedPlan& wanted, const Crew& crew) {
  SearchList& searches = folder.searches();
  {
    const DeferredInterruption until_saved;
    ProgressBar bar(crew.shows_progress, "tuning ");
    const auto total = static_cast<double>(searches.unfinished());
    const auto work = [&] { study.tune(searches, moving(bar, total, crew.workers)); };
    CountedSearches others(searches, bar, total);
    crew.cluster == nullptr ? work() : crew.cluster->serve(others, wanted.text(), work);
  }
  study.adopt(searches.all());
  wanted.plan = study.plan();
  folder.save_choices();
}

void make_runs(Study& study, StudyFolder& folder, const SavedPlan& wanted, const Crew& crew) {
  const DeferredInterruption until_saved;
  ProgressBar bar(crew.shows_progress);
  const auto total = static_cast<double>(folder.runs_to_do());
  const auto work = [&] { study.work_off(folder, moving(bar, total, crew.workers)); };
  CountedRuns others(folder, bar, total);
  crew.cluster == nullptr ? work() : crew.cluster->serve(others, wanted.text(), work);
}

}  // namespace gossipsim
