#include "sim/storage/journal.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <string>
#include <utility>

#include <zlib.h>

#include "sim/storage/run_record.hpp"

namespace gossipsim {
namespace {

struct RecordHead {
  std::uint64_t record_bytes;
  std::uint64_t trace_bytes;
  std::uint64_t checksum;
};

std::uint64_t checksum_of(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

const std::filesystem::path& cut_to(const std::filesystem::path& path, std::uint64_t bytes) {
  if (std::filesystem::exists(path)) std::filesystem::resize_file(path, bytes);
  return path;
}

}  // namespace

JournalWriter::JournalWriter(const std::filesystem::path& path, std::uint64_t intact_bytes)
    : file_(cut_to(path, intact_bytes), OutputFile::Mode::kAppend) {}

void JournalWriter::append(std::string_view record, const std::filesystem::path& trace) {
  const RecordHead head{record.size(), trace.empty() ? 0 : std::filesystem::file_size(trace),
                        checksum_of(record)};
  file_.write({reinterpret_cast<const char*>(&head), sizeof head});
  file_.write(record);
  if (!trace.empty()) {
    std::ifstream rows(trace, std::ios::binary);
    file_.copy_from(rows, head.trace_bytes);
    rows.close();
    std::filesystem::remove(trace);
  }
  // Flushing outlasts the program; syncing, which is slow, outlasts the machine.
  file_.flush();
  if (const auto now = std::chrono::steady_clock::now(); now - synced_ > std::chrono::seconds(30)) {
    file_.sync();
    synced_ = now;
  }
}

void JournalWriter::close() {
  file_.flush();
  file_.sync();
  file_.close();
}

JournalReader::JournalReader(const Plan& plan)
    : plan_(plan), order_(plan.order()), places_(order_.runs(), kAbsent) {}

std::optional<RunResult> JournalReader::read_record() {
  RecordHead head{};
  if (!stream_.read(reinterpret_cast<char*>(&head), sizeof head) || left_in_file_ < sizeof head)
    return std::nullopt;
  left_in_file_ -= sizeof head;
  if (head.record_bytes == 0 || head.record_bytes > left_in_file_ ||
      head.trace_bytes > left_in_file_ - head.record_bytes)
    return std::nullopt;
  std::string record(head.record_bytes, '\0');
  if (!stream_.read(record.data(), std::ssize(record)) || checksum_of(record) != head.checksum)
    return std::nullopt;
  left_in_file_ -= head.record_bytes + head.trace_bytes;
  trace_bytes_ = head.trace_bytes;
  return decode_run(record);
}

std::uint64_t JournalReader::scan(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return 0;
  const std::uint64_t size = left_in_file_ = std::filesystem::file_size(path);
  stream_ = std::ifstream(path, std::ios::binary);
  if (!stream_) throw std::runtime_error("cannot read " + path.string());
  open_file_ = paths_.size();
  paths_.push_back(path);
  std::uint64_t intact = 0;
  for (auto run = read_record(); run && order_.holds(run->id) && !run->curve.empty();
       run = read_record()) {
    if (std::exchange(places_[order_.index(run->id)], starts_.back() + intact) == kAbsent) ++found_;
    seconds_ += run->curve.back().seconds;
    intact = size - left_in_file_;
    if (trace_bytes_ > 0) stream_.seekg(static_cast<std::streamoff>(intact));
  }
  starts_.push_back(starts_.back() + intact);
  return intact;
}

RunResult JournalReader::read(std::uint64_t index) {
  const std::uint64_t place = places_[index];
  const std::size_t file = std::ranges::upper_bound(starts_, place) - starts_.begin() - 1;
  if (std::exchange(open_file_, file) != file)
    stream_ = std::ifstream(paths_[file], std::ios::binary);
  stream_.clear();
  stream_.seekg(static_cast<std::streamoff>(place - starts_[file]));
  left_in_file_ = starts_[file + 1] - place;
  std::optional<RunResult> run = read_record();
  if (!run) throw std::runtime_error(paths_[file].string() + " changed while it was being read");
  name_slots(*run, plan_.points[run->id.point].measures);
  return std::move(*run);
}

void JournalReader::copy_trace(OutputFile& out) { out.copy_from(stream_, trace_bytes_); }

}  // namespace gossipsim
