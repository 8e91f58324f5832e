#include "sim/processes/channel.hpp"

#include <array>
#include <cerrno>
#include <cstddef>
#include <system_error>

#include <sys/socket.h>
#include <unistd.h>

namespace gossipsim {
namespace {

struct LetterHead {
  ProcessChannel::Tag tag;
  std::uint64_t size;
};

// `move` is given the bytes done so far, and acts like send or recv.
bool move_all(std::size_t size, const auto& move) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = move(done);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    done += static_cast<std::size_t>(count);
  }
  return true;
}

bool send_all(int descriptor, const void* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) {
    return send(descriptor, static_cast<const char*>(bytes) + done, size - done, MSG_NOSIGNAL);
  });
}

bool receive_all(int descriptor, void* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) {
    return recv(descriptor, static_cast<char*>(bytes) + done, size - done, 0);
  });
}

}  // namespace

std::pair<ProcessChannel, ProcessChannel> ProcessChannel::open() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot reach a worker process");
  return {ProcessChannel(ends[0]), ProcessChannel(ends[1])};
}

bool ProcessChannel::send(Tag tag, std::string_view bytes) const {
  const LetterHead head{tag, bytes.size()};
  return send_all(descriptor_, &head, sizeof head) &&
         send_all(descriptor_, bytes.data(), bytes.size());
}

std::optional<ProcessChannel::Letter> ProcessChannel::receive() const {
  LetterHead head{};
  if (!receive_all(descriptor_, &head, sizeof head)) return std::nullopt;
  Letter letter{head.tag, std::string(head.size, '\0')};
  if (!receive_all(descriptor_, letter.bytes.data(), head.size)) return std::nullopt;
  return letter;
}

void ProcessChannel::close() {
  if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
}

}  // namespace gossipsim
