#pragma once

#include <string>
#include <vector>

namespace gossipsim {

/// What the user should hear about input that is still usable.
struct Remarks {
  std::vector<std::string> notes;     ///< How the input was understood or tidied.
  std::vector<std::string> warnings;  ///< Why the result may not be the one they hope for.
};

}  // namespace gossipsim
