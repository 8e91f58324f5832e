#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// From its start until just before its end.
struct Spell {
  double start;
  double end;
};

/// The stretch of time, from 0, that a changing graph describes.
struct Cycle {
  double length = 0;
  bool repeats = false;
  bool counts_rounds = false;  ///< Its times are then a synchronous method's rounds.
  double unit = 0;             ///< If above 0, all its times are multiples of this.
};

/// When the links of a changing graph are present. See Graph::link_of for the arc that stands for a
/// link.
class Schedule {
 public:
  struct Entry {
    ArcIndex link;
    Spell spell;
  };
  struct Change {
    double time;
    ArcIndex link;
    bool appears;
  };

  /// Joins spells that overlap or touch.
  Schedule(std::vector<Entry> entries, std::size_t arcs, const Cycle& cycle);

  const Cycle& cycle() const { return cycle_; }
  /// In order, with gaps between them.
  std::span<const Spell> spells(ArcIndex link) const {
    return {spells_.data() + first_spell_[link], spells_.data() + first_spell_[link + 1]};
  }
  bool is_present(ArcIndex link, double time) const;
  /// After time 0 and up to the cycle's end, in order; at one instant, links leave first. Those at
  /// the end lead into the next cycle, or else leave no link.
  const std::vector<Change>& changes() const { return changes_; }

  /// The share of the cycle for which it is present, and will be for that much longer.
  double share(ArcIndex link, double longer = 0) const;
  /// The time since it was last present, in the mean over a cycle that repeats.
  double mean_absence(ArcIndex link) const;

 private:
  void list_changes(ArcIndex link);

  Cycle cycle_;
  std::vector<std::uint32_t> first_spell_;
  std::vector<Spell> spells_;
  std::vector<Change> changes_;
};

}  // namespace gossipsim
