#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/results/tuning.hpp"
#include "sim/scenario/experiment.hpp"
#include "sim/scenario/sweep.hpp"

namespace gossipsim {

/// A study's experiments, built as runs need them and dropped afterwards, so that a sweep over
/// large graphs never holds them all.
class Experiments {
 public:
  /// `saved` has the steps of a study that is resumed, by point; else it is empty.
  Experiments(const Sweep& sweep, std::vector<std::vector<SavedSteps>> saved)
      : sweep_(sweep), saved_(std::move(saved)) {}

  /// Builds the next point for inspection. Small ones are kept for their runs. Not for threads.
  std::shared_ptr<const Experiment> inspect(std::uint32_t point, const Node& scenario);

  struct Drawn {
    std::shared_ptr<const Experiment> experiment;
    std::vector<std::string> new_warnings;  ///< Of kinds that replication 0 did not have.
  };

  /// From any thread. Throws InputError if a later draw does not suit the scenario.
  Drawn for_run(const RunId& id);

  /// From now on, experiments have the steps that these searches chose. Not for threads.
  void use_choices(const std::vector<Search>& searches);

 private:
  struct Slot {
    std::uint32_t point;
    std::uint32_t draw;
    std::mutex building;
    std::shared_ptr<const Experiment> experiment;
    bool is_filled = false;
  };

  std::shared_ptr<const Experiment> get(std::uint32_t point, std::uint32_t draw,
                                        const Experiment* first = nullptr);
  /// `first` is that of draw 0, for a later draw.
  void fill(Slot& slot, const Experiment* first) const;
  const std::vector<SavedSteps>* saved_at(std::uint32_t point) const {
    return saved_.empty() ? nullptr : &saved_[point];
  }

  const Sweep& sweep_;
  std::vector<std::vector<SavedSteps>> saved_;
  std::mutex mutex_;
  std::map<std::uint32_t, std::shared_ptr<const Experiment>> kept_;
  double kept_bytes_ = 0;
  // Of points that are too large to keep. Solving may take far longer than building.
  std::map<std::uint32_t, Optimum> optima_;
  std::size_t optima_entries_ = 0;
  bool awaits_choices_ = false;  // Then each experiment is needed once more.
  std::map<std::uint32_t, std::map<std::uint32_t, std::vector<double>>> choices_;
  std::shared_ptr<const Experiment> last_inspected_;
  std::deque<std::shared_ptr<Slot>> recent_;
};

}  // namespace gossipsim
