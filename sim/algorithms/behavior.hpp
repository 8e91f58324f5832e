#pragma once

namespace gossipsim {

/// The rules by which runs are made and judged: the key `behavior`. A study keeps the one that it
/// began with, so that it never mixes two.
enum class Behavior { kRelease1 = 1, kCurrent = 2 };

}  // namespace gossipsim
