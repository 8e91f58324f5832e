#pragma once

#include <filesystem>
#include <string>

#include "sim/stress/shrink.hpp"

namespace gossipsim::stress {

struct CaseFiles {
  std::string story;
  std::string scenario;  ///< YAML, with the story as its comment.
  std::string replay;    ///< Empty if the method raises before its first event.
};

/// `web` is the folder of the page's sources.
CaseFiles case_files(Lab& lab, const SmallestFailure& failure, FaultKind kind,
                     const std::filesystem::path& web);

}  // namespace gossipsim::stress
