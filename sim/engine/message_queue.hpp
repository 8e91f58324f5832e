#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/support/types.hpp"
#include "sim/engine/bucket_ring.hpp"
#include "sim/engine/envelope.hpp"
#include "sim/engine/letter_heap.hpp"
#include "sim/engine/window_sorter.hpp"

namespace gossipsim {

/// Yields messages in order of (time, id), at constant cost each.
///
/// Time is cut into windows. Future windows are unsorted buckets, and one is sorted when it opens.
/// What lands in the open window is inserted there, or waits in a heap if that would move too many.
/// Another heap takes what lies beyond the buckets. The width follows the traffic; it affects speed
/// only, never the order.
template <class Letter>
class MessageQueue {
 public:
  MessageQueue();
  MessageQueue(const MessageQueue&) = delete;
  MessageQueue& operator=(const MessageQueue&) = delete;
  ~MessageQueue();

  std::size_t size() const { return size_; }

  /// Room for a message of that time, to be filled at once. Copying one there would make the
  /// processor wait for the arithmetic behind its payload. Ids must grow from one call to the next,
  /// and `now` must not fall.
  Letter& add(double time, double now) {
    if (--adds_until_review_ == 0) [[unlikely]]
      review(now);
    ++size_;
    const std::int64_t window = window_of(time);
    if (is_in_ring(window)) [[likely]]
      return ring_.append(window);
    return room_off_ring(time, window);
  }

  /// The first message's time if that is at most `horizon`; otherwise some time beyond `horizon`.
  double earliest(double horizon) {
    if (next_ < sure_end_) [[likely]]
      return next_->time;
    return find_earliest(horizon);
  }

  /// Takes the message that `earliest` has just found.
  Letter pop() {
    --size_;
    return *next_++;
  }

  /// A message that is due soon, if one is known: good only for prefetching.
  const Letter* ahead(std::size_t distance) const {
    return distance < static_cast<std::size_t>(end_ - next_) ? next_ + distance : nullptr;
  }

 private:
  static constexpr std::size_t kFewestWindows = 256;
  static constexpr std::size_t kFewestAddsPerReview = 512;
  static constexpr std::ptrdiff_t kLongestShift = 32;

  std::int64_t window_of(double time) const {
    const double window = time * windows_per_time_;
    return static_cast<std::int64_t>(window < 0x1p62 ? window : 0x1p62);
  }

  bool is_in_ring(std::int64_t window) const {
    return static_cast<std::uint64_t>(window - open_ - 1) < ring_.buckets();
  }

  // The rare paths, kept out of the event loop.
  [[gnu::noinline]] Letter& room_off_ring(double time, std::int64_t window);
  [[gnu::noinline]] double find_earliest(double horizon);
  [[gnu::noinline]] void review(double now);
  [[gnu::noinline]] void make_room(std::size_t count);
  void open_next_window(std::int64_t last);
  void rebuild(double now, double windows_per_time, std::size_t windows);

  double windows_per_time_ = 1;
  std::int64_t open_ = 0;
  std::size_t size_ = 0;
  std::size_t adds_until_review_ = kFewestAddsPerReview;
  // The open window lies in sorted_, from next_ to end_. Up to sure_end_, no late one comes
  // between.
  Letter* next_ = nullptr;
  Letter* sure_end_ = nullptr;
  Letter* end_ = nullptr;
  BucketRing<Letter> ring_;

  std::vector<Letter> sorted_;
  LetterHeap<Letter> late_;
  LetterHeap<Letter> far_;
  WindowSorter<Letter> sorter_;
  std::size_t adds_reviewed_ = kFewestAddsPerReview;
  double reviewed_at_ = 0;
};

template <class Letter>
MessageQueue<Letter>::MessageQueue() {
  ring_.resize(kFewestWindows);
  make_room(1);
}

template <class Letter>
MessageQueue<Letter>::~MessageQueue() = default;

// For `count` more in the open window, and for a late one before it.
template <class Letter>
void MessageQueue<Letter>::make_room(std::size_t count) {
  const auto held = static_cast<std::size_t>(end_ - next_);
  const std::ptrdiff_t first = next_ - sorted_.data();
  sorted_.resize(std::max(sorted_.size(), 1 + (held + count) * 3 / 2));
  std::memmove(sorted_.data() + 1, sorted_.data() + first, held * sizeof(Letter));
  sure_end_ = next_ = sorted_.data() + 1;
  end_ = next_ + held;
}

template <class Letter>
Letter& MessageQueue<Letter>::room_off_ring(double time, std::int64_t window) {
  if (window > open_) return far_.add();
  if (next_ == end_) next_ = end_ = sorted_.data() + 1;
  sure_end_ = next_;
  if (end_ - next_ > kLongestShift && time < end_[-kLongestShift].time) return late_.add();
  if (end_ == sorted_.data() + sorted_.size()) make_room(kLongestShift);
  Letter* room = end_++;
  for (; room != next_ && time < room[-1].time; --room) room[0] = room[-1];
  if (late_.is_empty()) sure_end_ = end_;
  return *room;
}

template <class Letter>
double MessageQueue<Letter>::find_earliest(double horizon) {
  if (!late_.is_empty()) {
    if (next_ == end_ || arrives_before(late_.top(), *next_)) {
      if (next_ == sorted_.data()) make_room(1);
      *--next_ = late_.pop();
    }
    sure_end_ = next_ + 1;
    return next_->time;
  }
  const std::int64_t last = window_of(horizon);
  while (next_ == end_ && open_ < last && (size_ > 0 || horizon < kInfinity))
    open_next_window(last);
  sure_end_ = end_;
  return next_ < end_ ? next_->time : kInfinity;
}

template <class Letter>
void MessageQueue<Letter>::open_next_window(std::int64_t last) {
  // With the buckets empty, go straight to the next window that can matter.
  if (size_ == far_.size()) {
    open_ = far_.is_empty() ? last : std::min(last, window_of(far_.top().time));
  } else {
    ++open_;
  }
  while (!far_.is_empty() && window_of(far_.top().time) == open_) ring_.append(open_) = far_.pop();
  const std::size_t count = ring_.count(open_);
  if (count == 0) return;
  if (count >= sorted_.size()) make_room(count);
  next_ = sorted_.data() + 1;
  end_ = next_ + count;
  sorter_.sort(ring_, open_, windows_per_time_, next_);
  ring_.clear(open_);
}

// With n messages in flight, windows of some √n balance the cost of opening one against the
// share of messages that land in the open one. Below that, they fit the sorter's quicker way.
template <class Letter>
void MessageQueue<Letter>::review(double now) {
  const auto stored = static_cast<double>(size_);
  const double per_window = stored < 2000 ? 20 : std::min(6 * std::sqrt(stored), 4096.0);
  const double wanted = static_cast<double>(adds_reviewed_) / (now - reviewed_at_) / per_window;
  const std::size_t windows =
      std::bit_ceil(std::max(kFewestWindows, static_cast<std::size_t>(8 * stored / per_window)));
  adds_until_review_ = std::max(kFewestAddsPerReview, size_);
  if (!std::isnormal(wanted)) {  // No time has passed: keep counting.
    adds_reviewed_ += adds_until_review_;
    return;
  }
  adds_reviewed_ = adds_until_review_;
  reviewed_at_ = now;
  const double ratio = wanted / windows_per_time_;
  if (ratio < 0.7 || ratio > 1.4 || windows > ring_.buckets()) rebuild(now, wanted, 2 * windows);
}

template <class Letter>
void MessageQueue<Letter>::rebuild(double now, double windows_per_time, std::size_t windows) {
  std::vector<Letter> all;
  all.reserve(size_);
  for (; next_ < end_; ++next_) all.push_back(*next_);
  while (!late_.is_empty()) all.push_back(late_.pop());
  while (!far_.is_empty()) all.push_back(far_.pop());
  for (std::int64_t window = open_ + 1; all.size() < size_; ++window) {
    ring_.for_each(window, [&all](const Letter& message) { all.push_back(message); });
    ring_.clear(window);
  }
  ring_.resize(windows);
  windows_per_time_ = windows_per_time;
  open_ = window_of(now) - 1;
  sure_end_ = next_;
  for (const Letter& message : all) {
    const std::int64_t window = window_of(message.time);
    (is_in_ring(window) ? ring_.append(window) : room_off_ring(message.time, window)) = message;
  }
}

// The sizes that protocols use are compiled once.
extern template class MessageQueue<Envelope<1>>;
extern template class MessageQueue<Envelope<2>>;
extern template class MessageQueue<Envelope<3>>;

}  // namespace gossipsim
