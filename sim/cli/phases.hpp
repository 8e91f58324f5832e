#pragma once
// The work of `run` on the first rank or the only one: the trials, and then the runs.

#include "sim/parallel/cluster.hpp"
#include "sim/storage/study_folder.hpp"

namespace gossipsim {

struct Crew {
  Workers workers;
  Cluster* cluster;  ///< Null without MPI.
  bool shows_progress;
};

/// Finishes the folder's searches, and gives the study, `wanted` and the folder their choices.
void make_trials(Study& study, StudyFolder& folder, SavedPlan& wanted, const Crew& crew);
void make_runs(Study& study, StudyFolder& folder, const SavedPlan& wanted, const Crew& crew);

}  // namespace gossipsim
