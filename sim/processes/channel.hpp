#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace gossipsim {

/// One end of the connection between a process and its child.
class ProcessChannel {
 public:
  enum class Tag : std::uint64_t { kAsk, kJob, kResult, kProgress, kDone, kFailed };
  struct Letter {
    Tag tag;
    std::string bytes;
  };

  static std::pair<ProcessChannel, ProcessChannel> open();
  ProcessChannel(ProcessChannel&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~ProcessChannel() { close(); }

  /// These wait, and give false or nothing if the other end is gone.
  bool send(Tag tag, std::string_view bytes = {}) const;
  std::optional<Letter> receive() const;

  /// For `poll`; negative once closed.
  int descriptor() const { return descriptor_; }
  void close();

 private:
  explicit ProcessChannel(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

}  // namespace gossipsim
