#include "sim/processes/forks.hpp"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "core/support/checkpoint.hpp"
#include "sim/processes/channel.hpp"
#include "sim/storage/remote_work.hpp"

namespace gossipsim {
namespace {

using Tag = ProcessChannel::Tag;
using ChildWork = std::function<void(const JobQueue&, const Workers&)>;

constexpr int kMillisecondsBetweenLooks = 50;

// Killed unless it has ended, so that none outlives an error or an interruption.
class Child {
 public:
  Child(pid_t id, ProcessChannel end) : channel(std::move(end)), id_(id) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (channel.descriptor() >= 0) kill(id_, SIGKILL);
    await();
  }

  int await() {
    channel.close();
    int status = 0;
    while (id_ > 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

  ProcessChannel channel;

 private:
  pid_t id_;
};

[[noreturn]] void report_death(int status) {
  throw std::runtime_error(
      fmt::format("a worker process {}; with one job, the work stays in this process",
                  WIFSIGNALED(status) ? fmt::format("was ended by signal {}", WTERMSIG(status))
                                      : fmt::format("left with status {}", WEXITSTATUS(status))));
}

// Never returns to the caller's frames, whose files and locks are the parent's to put away.
[[noreturn]] void live_as_child(const ProcessChannel& parent, const Interpreter& interpreter,
                                const Workers& workers, const ChildWork& work) noexcept {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  // A terminal sends Ctrl-C to all of them, and the parent decides.
  std::signal(SIGINT, SIG_IGN);
  const CheckpointScope unwatched([] {});
  const auto tell = [&parent](Tag tag, std::string_view bytes = {}) {
    if (!parent.send(tag, bytes)) std::_Exit(1);
  };
  const auto ask = [&] {
    tell(Tag::kAsk);
    return parent.receive().value_or(ProcessChannel::Letter{}).bytes;
  };
  const auto report = [&](double jobs) {
    tell(Tag::kProgress, {reinterpret_cast<const char*>(&jobs), sizeof jobs});
  };
  std::optional<std::string> failure;
  try {
    interpreter.keep_to_one_thread();
    work({ask, [&](std::string_view result) { tell(Tag::kResult, result); }},
         {.open_trace = workers.open_trace, .on_progress = report});
  } catch (...) {
    failure = interpreter.pack(std::current_exception());
  }
  interpreter.flush();
  tell(failure ? Tag::kFailed : Tag::kDone, failure.value_or(""));
  std::_Exit(0);
}

class Forks final : public WorkersApart {
 public:
  explicit Forks(const Interpreter& interpreter) : interpreter_(interpreter) {}

  void serve(const JobQueue& source, const Workers& workers, const ChildWork& work) const override {
    std::list<Child> children;
    while (children.size() < workers.count) start(children, workers, work);
    answer_all(children, source, workers);
  }
  void serve(RunSource& source, const Workers& workers,
             const Work<RunSource>& work) const override {
    serve_as<RemoteRuns>(source, workers, work);
  }
  void serve(SearchSource& source, const Workers& workers,
             const Work<SearchSource>& work) const override {
    serve_as<RemoteSearches>(source, workers, work);
  }

 private:
  template <class Remote, class Source>
  void serve_as(Source& source, const Workers& workers, const Work<Source>& work) const {
    serve(queue_of(source), workers, [&work](const JobQueue& queue, const Workers& alone) {
      Remote remote(queue);
      work(remote, alone);
    });
  }

  void start(std::list<Child>& children, const Workers& workers, const ChildWork& work) const {
    std::pair<ProcessChannel, ProcessChannel> ends = ProcessChannel::open();
    const pid_t id = interpreter_.fork();
    if (id < 0)
      throw std::system_error(errno, std::generic_category(), "cannot start a worker process");
    if (id == 0) {
      ends.first.close();
      for (Child& sibling : children) sibling.channel.close();
      live_as_child(ends.second, interpreter_, workers, work);
    }
    children.emplace_back(id, std::move(ends.first));
  }

  void answer_all(std::list<Child>& children, const JobQueue& queue, const Workers& workers) const {
    while (!children.empty()) {
      std::vector<pollfd> ends;
      for (const Child& child : children) ends.push_back({child.channel.descriptor(), POLLIN, 0});
      interpreter_.idle([&ends] { poll(ends.data(), ends.size(), kMillisecondsBetweenLooks); });
      double progress = 0;
      auto end = ends.begin();
      for (auto child = children.begin(); child != children.end(); ++end) {
        const bool goes_on = end->revents == 0 || answer(*child, queue, progress);
        child = goes_on ? std::next(child) : children.erase(child);
      }
      if (workers.on_progress) workers.on_progress(progress);
    }
  }

  bool answer(Child& child, const JobQueue& queue, double& progress) const {
    const std::optional<ProcessChannel::Letter> letter = child.channel.receive();
    if (!letter) report_death(child.await());
    if (letter->tag == Tag::kAsk) child.channel.send(Tag::kJob, queue.next_job());
    if (letter->tag == Tag::kResult) queue.take_result(letter->bytes);
    if (letter->tag == Tag::kFailed) interpreter_.raise(letter->bytes);
    if (letter->tag == Tag::kProgress) {
      double jobs = 0;
      std::memcpy(&jobs, letter->bytes.data(), sizeof jobs);
      progress += jobs;
    }
    return letter->tag != Tag::kDone;
  }

  const Interpreter& interpreter_;
};

}  // namespace

Workers in_processes(std::size_t count, const Interpreter& interpreter) {
  return {.count = count, .apart = std::make_shared<Forks>(interpreter)};
}

}  // namespace gossipsim
