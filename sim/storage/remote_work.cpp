#include "sim/storage/remote_work.hpp"

#include <cstring>
#include <string>
#include <string_view>

#include "sim/storage/run_record.hpp"
#include "sim/storage/tuning_json.hpp"

namespace gossipsim {

JobQueue queue_of(RunSource& source) {
  return {[&source] {
            const std::optional<RunId> id = source.next();
            return id ? std::string(reinterpret_cast<const char*>(&*id), sizeof *id) : "";
          },
          [&source](std::string_view result) { source.finish(decode_run(result)); }};
}

JobQueue queue_of(SearchSource& source) {
  return {[&source] {
            const std::optional<Search> search = source.next();
            return search ? encode_search(*search) : "";
          },
          [&source](std::string_view result) { source.save(decode_search(result)); }};
}

std::optional<RunId> RemoteRuns::next() {
  const std::string job = queue_.next_job();
  if (job.empty()) return std::nullopt;
  RunId id;
  std::memcpy(&id, job.data(), sizeof id);
  return id;
}

void RemoteRuns::finish(RunResult run) { queue_.take_result(encode_run(run)); }

std::optional<Search> RemoteSearches::next() {
  const std::string job = queue_.next_job();
  return job.empty() ? std::nullopt : std::optional(decode_search(job));
}

void RemoteSearches::save(const Search& search) { queue_.take_result(encode_search(search)); }

}  // namespace gossipsim
