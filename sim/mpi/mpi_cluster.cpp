#include "sim/mpi/mpi_cluster.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <climits>
#include <exception>
#include <functional>
#include <future>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>

#include <mpi.h>

#include "sim/storage/remote_work.hpp"

namespace gossipsim {
namespace {

enum Tag : int { kGo, kAsk, kJob, kResult, kGoodbye };

struct Letter {
  int sender;
  int tag;
  std::string bytes;
};

void post(int rank, Tag tag, std::string_view bytes = {}) {
  if (bytes.size() > INT_MAX)
    throw std::runtime_error("one run's results are too large to send; record less");
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

// Sleeps between looks, because a blocking receive spins and would take a core from the runs.
std::optional<Letter> await_letter(const std::atomic<bool>& cancelled = false) {
  MPI_Status status;
  int found = 0;
  for (int pause = 10; !cancelled; pause = std::min(2 * pause, 2000)) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    if (found != 0) break;
    std::this_thread::sleep_for(std::chrono::microseconds(pause));
  }
  if (found == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Letter letter{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.sender, letter.tag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return letter;
}

// As the threads of another rank see it. They take turns.
JobQueue queue_of_first_rank(std::mutex& turn) {
  return {[&turn] {
            const std::lock_guard lock(turn);
            post(0, kAsk);
            return await_letter()->bytes;
          },
          [&turn](std::string_view result) {
            const std::lock_guard lock(turn);
            post(0, kResult, result);
          }};
}

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
    if (granted < MPI_THREAD_SERIALIZED)
      throw std::runtime_error("this MPI library does not allow threads");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    ranks_ = mpi_ranks();
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  ~MpiCluster() override {
    if (is_working_ && std::uncaught_exceptions() > 0) return;
    if (is_first() && !has_started_) {
      for (int rank = 1; rank < ranks_; ++rank)
        MPI_Send(nullptr, 0, MPI_BYTE, rank, kGoodbye, MPI_COMM_WORLD);
    }
    if (!is_first() && is_working_) MPI_Send(nullptr, 0, MPI_BYTE, 0, kGoodbye, MPI_COMM_WORLD);
    MPI_Finalize();
  }

  bool is_first() const override { return rank_ == 0; }

  void serve(RunSource& source, const std::string& plan,
             const std::function<void()>& own_work) override {
    has_started_ = true;
    serve_queue(queue_of(source), plan, own_work);
  }

  void serve(SearchSource& source, const std::string& plan,
             const std::function<void()>& own_work) override {
    serve_queue(queue_of(source), plan, own_work);
  }

  std::optional<std::string> await_plan() override {
    if (is_working_) post(0, kGoodbye);
    const std::optional<Letter> letter = await_letter();
    is_working_ = letter->tag == kGo;
    return is_working_ ? std::optional(letter->bytes) : std::nullopt;
  }

  RunSource& source() override { return runs_; }
  SearchSource& searches() override { return searches_; }

 private:
  void serve_queue(const JobQueue& queue, const std::string& plan,
                   const std::function<void()>& own_work) {
    is_working_ = true;
    for (int rank = 1; rank < ranks_; ++rank) post(rank, kGo, plan);
    std::atomic<bool> cancelled = false;
    std::future<void> serving =
        std::async(std::launch::async, [&] { answer_ranks(queue, cancelled); });
    try {
      own_work();
    } catch (...) {
      cancelled = true;
      throw;
    }
    serving.get();
    is_working_ = false;
  }

  void answer_ranks(const JobQueue& queue, const std::atomic<bool>& cancelled) const {
    for (int working = ranks_ - 1; working > 0;) {
      const std::optional<Letter> letter = await_letter(cancelled);
      if (!letter) return;
      if (letter->tag == kGoodbye) --working;
      if (letter->tag == kResult) queue.take_result(letter->bytes);
      if (letter->tag == kAsk) post(letter->sender, kJob, queue.next_job());
    }
  }

  int rank_ = 0;
  int ranks_ = 1;
  bool has_started_ = false;  // The runs, after which the other ranks await no more plans.
  bool is_working_ = false;
  std::mutex turn_;
  RemoteRuns runs_{queue_of_first_rank(turn_)};
  RemoteSearches searches_{queue_of_first_rank(turn_)};
};

}  // namespace

std::unique_ptr<Cluster> join_mpi_cluster() { return std::make_unique<MpiCluster>(); }

int mpi_ranks() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return ranks;
}

}  // namespace gossipsim
