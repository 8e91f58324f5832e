#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

#include "core/support/types.hpp"
#include "sim/engine/bucket_ring.hpp"
#include "sim/engine/envelope.hpp"

namespace gossipsim {

/// Yields messages in order of (time, id), at constant cost each.
///
/// Time is cut into windows. Future windows are unsorted buckets, and one is sorted when it opens.
/// A small heap takes what lands in the open window, and another what lies beyond the buckets. The
/// width follows the traffic; it affects speed only, never the order.
template <class Letter>
class MessageQueue {
 public:
  MessageQueue() { ring_.resize(kFewestWindows); }

  std::size_t size() const { return size_; }

  /// Ids must grow from one push to the next, and `now` must not fall.
  void push(const Letter& message, double now) {
    emplace(message.time, now, [&message](Letter& room) { room = message; });
  }

  /// The same, with `fill` writing the message where it will lie. Copying it there would make the
  /// processor wait for the arithmetic behind its payload.
  template <class Fill>
  void emplace(double time, double now, Fill fill) {
    if (--pushes_until_review_ == 0) [[unlikely]]
      review(now);
    ++size_;
    const std::int64_t window = window_of(time);
    if (is_in_ring(window)) [[likely]] {
      fill(ring_.append(window));
      ++in_ring_;
    } else if (window <= open_ && (next_ == end_ || time >= sorted_[end_ - 1].time)) {
      fill(append_to_open_window(time));
    } else {
      Letter message;
      fill(message);
      place(message);
    }
  }

  /// The first message's time if that is at most `horizon`; otherwise some time beyond `horizon`.
  double earliest(double horizon) {
    if (front_time_ == kInfinity) open_windows(horizon);
    return front_time_;
  }

  /// Takes the message that `earliest` has just found.
  Letter pop() {
    --size_;
    if (!late_.empty() && (next_ == end_ || Later()(sorted_[next_], late_.top()))) [[unlikely]]
      return pop_late();
    ++next_;
    find_front_time();
    return sorted_[next_ - 1];
  }

  /// A message that is due soon, if one is known: good only for prefetching.
  const Letter* ahead(std::size_t distance) const {
    return next_ + distance < end_ ? &sorted_[next_ + distance] : nullptr;
  }

 private:
  static constexpr std::size_t kFewestWindows = 256;
  static constexpr std::size_t kFewestPushesPerReview = 512;
  static constexpr std::uint32_t kLongestInsertion = 24;

  struct Later {
    bool operator()(const Letter& a, const Letter& b) const {
      return a.time > b.time || (a.time == b.time && a.id > b.id);
    }
  };
  using Heap = std::priority_queue<Letter, std::vector<Letter>, Later>;

  std::int64_t window_of(double time) const {
    return static_cast<std::int64_t>(std::min(time * windows_per_time_, 0x1p62));
  }

  bool is_in_ring(std::int64_t window) const {
    return static_cast<std::uint64_t>(window - open_ - 1) < ring_.buckets();
  }

  // Without delay, messages come in order, and appending spares them the heap.
  Letter& append_to_open_window(double time) {
    if (next_ == end_) next_ = end_ = 0;
    if (end_ == sorted_.size()) [[unlikely]]
      make_room(end_ + 1);
    front_time_ = std::min(front_time_, time);
    return sorted_[end_++];
  }

  void find_front_time() {
    front_time_ = next_ < end_ ? sorted_[next_].time : kInfinity;
    if (!late_.empty()) front_time_ = std::min(front_time_, late_.top().time);
  }

  // The rare paths, kept out of the event loop.
  [[gnu::noinline]] void make_room(std::size_t count);
  [[gnu::noinline]] void place(const Letter& message);
  [[gnu::noinline]] Letter pop_late();
  [[gnu::noinline]] void open_windows(double horizon);
  [[gnu::noinline]] void review(double now);
  void sort_window(std::int64_t window);
  void finish_sort(bool crowded);
  void rebuild(double now, double windows_per_time, std::size_t windows);

  double windows_per_time_ = 1;
  std::int64_t open_ = 0;
  double front_time_ = kInfinity;  // Of the open window.
  std::size_t size_ = 0;

  std::vector<Letter> sorted_;  // The open window, from next_ to end_.
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  Heap late_;
  BucketRing<Letter> ring_;
  std::size_t in_ring_ = 0;
  Heap far_;
  std::vector<std::uint32_t> starts_;

  std::size_t pushes_until_review_ = kFewestPushesPerReview;
  std::size_t pushes_reviewed_ = kFewestPushesPerReview;
  double reviewed_at_ = 0;
};

template <class Letter>
void MessageQueue<Letter>::make_room(std::size_t count) {
  if (sorted_.size() < count) sorted_.resize(count + count / 2);
}

template <class Letter>
void MessageQueue<Letter>::place(const Letter& message) {
  const std::int64_t window = window_of(message.time);
  if (is_in_ring(window)) {
    ring_.append(window) = message;
    ++in_ring_;
  } else if (window > open_) {
    far_.push(message);
  } else {
    late_.push(message);
    front_time_ = std::min(front_time_, message.time);
  }
}

template <class Letter>
Letter MessageQueue<Letter>::pop_late() {
  const Letter message = late_.top();
  late_.pop();
  find_front_time();
  return message;
}

template <class Letter>
void MessageQueue<Letter>::open_windows(double horizon) {
  const std::int64_t last = window_of(horizon);
  while (open_ < last && next_ == end_ && late_.empty() && (size_ > 0 || horizon < kInfinity)) {
    // With the buckets empty, go straight to the next window that can matter.
    if (in_ring_ == 0) {
      open_ = (far_.empty() ? last : std::min(last, window_of(far_.top().time))) - 1;
    }
    for (; !far_.empty() && window_of(far_.top().time) == open_ + 1; far_.pop()) {
      place(far_.top());
    }
    sort_window(++open_);
  }
  find_front_time();
}

// A counting sort on the time within the window leaves little for insertion to mend.
template <class Letter>
void MessageQueue<Letter>::sort_window(std::int64_t window) {
  const std::size_t count = ring_.count(window);
  next_ = 0;
  end_ = count;
  if (count == 0) return;
  in_ring_ -= count;
  make_room(count);
  const auto bins = static_cast<double>(2 * count);
  const auto start = static_cast<double>(window);
  const auto bin_of = [bins, start, scale = windows_per_time_](const Letter& message) {
    const double bin = std::min((message.time * scale - start) * bins, bins - 1);
    return static_cast<std::size_t>(static_cast<std::int64_t>(bin));
  };
  starts_.assign(2 * count, 0);
  ring_.for_each(window, [&](const Letter& message) { ++starts_[bin_of(message)]; });
  std::uint32_t total = 0;
  std::uint32_t fullest = 0;
  for (std::uint32_t& entry : starts_) {
    const std::uint32_t in_bin = entry;
    fullest = std::max(fullest, in_bin);
    entry = total;
    total += in_bin;
  }
  ring_.for_each(window,
                 [&](const Letter& message) { sorted_[starts_[bin_of(message)]++] = message; });
  ring_.clear(window);
  finish_sort(fullest > kLongestInsertion);
}

template <class Letter>
void MessageQueue<Letter>::finish_sort(bool crowded) {
  const auto first = sorted_.begin();
  const auto last = first + static_cast<std::ptrdiff_t>(end_);
  const auto earlier = [](const Letter& a, const Letter& b) { return Later()(b, a); };
  if (crowded) {
    if (!std::is_sorted(first, last, earlier)) std::sort(first, last, earlier);
    return;
  }
  for (auto item = first + 1; item < last; ++item) {
    for (auto at = item; at != first && earlier(at[0], at[-1]); --at) std::swap(at[0], at[-1]);
  }
}

// With n messages in flight, windows of about 2√n balance the cost of opening one against the
// share of messages that land in the open one.
template <class Letter>
void MessageQueue<Letter>::review(double now) {
  const auto stored = static_cast<double>(size_);
  const double per_window = std::clamp(2 * std::sqrt(stored), 16.0, 2048.0);
  const double wanted = static_cast<double>(pushes_reviewed_) / (now - reviewed_at_) / per_window;
  const std::size_t windows =
      std::bit_ceil(std::max(kFewestWindows, static_cast<std::size_t>(8 * stored / per_window)));
  pushes_until_review_ = std::max(kFewestPushesPerReview, size_);
  if (!std::isnormal(wanted)) {  // No time has passed: keep counting.
    pushes_reviewed_ += pushes_until_review_;
    return;
  }
  pushes_reviewed_ = pushes_until_review_;
  reviewed_at_ = now;
  const double ratio = wanted / windows_per_time_;
  if (ratio < 0.6 || ratio > 1.7 || windows > ring_.buckets()) rebuild(now, wanted, 2 * windows);
}

template <class Letter>
void MessageQueue<Letter>::rebuild(double now, double windows_per_time, std::size_t windows) {
  std::vector<Letter> all(sorted_.begin() + static_cast<std::ptrdiff_t>(next_),
                          sorted_.begin() + static_cast<std::ptrdiff_t>(end_));
  all.reserve(size_);
  for (std::int64_t window = open_ + 1; in_ring_ > 0; ++window) {
    in_ring_ -= ring_.count(window);
    ring_.for_each(window, [&all](const Letter& message) { all.push_back(message); });
    ring_.clear(window);
  }
  for (Heap* heap : {&late_, &far_}) {
    for (; !heap->empty(); heap->pop()) all.push_back(heap->top());
  }
  ring_.resize(windows);
  windows_per_time_ = windows_per_time;
  open_ = window_of(now);
  next_ = end_ = 0;
  front_time_ = kInfinity;
  for (const Letter& message : all) place(message);
}

// The sizes that the built-in protocols use are compiled once.
extern template class MessageQueue<Envelope<1, 0>>;
extern template class MessageQueue<Envelope<1, 1>>;
extern template class MessageQueue<Envelope<1, 2>>;
extern template class MessageQueue<Envelope<2, 0>>;

}  // namespace gossipsim
