#pragma once
// What a random delay comes to for a stream of messages, `rate` per unit of time.

#include "sim/engine/network.hpp"

namespace gossipsim {

struct Moments {
  double mean = 0;
  double variance = 0;
};

/// A law's variance over its squared mean, but at most 1: a heavy tail's rare spells damp nothing.
double usual_scatter(const DelayLaw& law);

/// The usual delay where each message waits for those before it.
double delay_in_order(const DelayLaw& law, double rate);

/// The variance of that delay, as far as ten means.
double variance_in_order(const DelayLaw& law, double rate);

/// The delay as felt by a receiver that heeds only the newest message, and so the quick ones.
Moments delay_of_newest(const DelayLaw& law, double rate);

}  // namespace gossipsim
