#include "sim/mpi/mpi_cluster.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <climits>
#include <cstring>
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

#include "sim/storage/run_record.hpp"

namespace gossipsim {
namespace {

enum Tag : int { kGo, kAsk, kRun, kResult, kGoodbye };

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

std::string id_bytes(const RunId& id) { return {reinterpret_cast<const char*>(&id), sizeof id}; }

RunId id_from(std::string_view bytes) {
  RunId id;
  std::memcpy(&id, bytes.data(), sizeof id);
  return id;
}

class RemoteSource final : public RunSource {
 public:
  std::optional<RunId> next() override {
    const std::lock_guard lock(mutex_);
    post(0, kAsk);
    const std::string answer = await_letter()->bytes;
    return answer.empty() ? std::nullopt : std::optional(id_from(answer));
  }

  void finish(RunResult run) override {
    const std::string record = encode_run(run);
    const std::lock_guard lock(mutex_);
    post(0, kResult, record);
  }

 private:
  std::mutex mutex_;
};

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
    if (granted < MPI_THREAD_SERIALIZED)
      throw std::runtime_error("this MPI library does not allow threads");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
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
    has_started_ = is_working_ = true;
    for (int rank = 1; rank < ranks_; ++rank) post(rank, kGo, plan);
    std::atomic<bool> cancelled = false;
    std::future<void> serving =
        std::async(std::launch::async, [&] { answer_ranks(source, cancelled); });
    try {
      own_work();
    } catch (...) {
      cancelled = true;
      throw;
    }
    serving.get();
    is_working_ = false;
  }

  std::optional<std::string> await_plan() override {
    const std::optional<Letter> letter = await_letter();
    is_working_ = letter->tag == kGo;
    return is_working_ ? std::optional(letter->bytes) : std::nullopt;
  }

  RunSource& source() override { return remote_; }

 private:
  void answer_ranks(RunSource& source, const std::atomic<bool>& cancelled) const {
    for (int working = ranks_ - 1; working > 0;) {
      const std::optional<Letter> letter = await_letter(cancelled);
      if (!letter) return;
      if (letter->tag == kGoodbye) --working;
      if (letter->tag == kResult) source.finish(decode_run(letter->bytes));
      if (letter->tag != kAsk) continue;
      const std::optional<RunId> id = source.next();
      post(letter->sender, kRun, id ? id_bytes(*id) : "");
    }
  }

  int rank_ = 0;
  int ranks_ = 1;
  bool has_started_ = false;
  bool is_working_ = false;
  RemoteSource remote_;
};

}  // namespace

std::unique_ptr<Cluster> join_mpi_cluster() { return std::make_unique<MpiCluster>(); }

}  // namespace gossipsim
