#pragma once

#include <gossipsim/study.hpp>

namespace gossipsim {

/// A study in memory, from and to the installed types.
api::Results run_requested_study(const api::StudyRequest& request);

}  // namespace gossipsim
