#include "sim/storage/run_record.hpp"

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <utility>

#include "sim/results/rate.hpp"

namespace gossipsim {
namespace {

static_assert(std::endian::native == std::endian::little, "stored runs are little-endian");

// Where format 1 has its point, which is never this large.
constexpr std::string_view kFormat2Mark = "\xff\xff\xff\x02";
constexpr std::string_view kOutputsMark = "\xff\xff\xff\x03";  // Then those come first.
constexpr std::size_t kSlotsOfFormat1 = 3;

void visit_texts(auto& archive, auto& texts) {
  archive.length(texts, sizeof(std::uint64_t));
  for (auto& text : texts) {
    archive.length(text, 1);
    for (auto& letter : text) archive.numbers(letter);
  }
}

void visit_outputs(auto& archive, auto& run) {
  archive.length(run.outputs, sizeof(double));
  for (auto& output : run.outputs) archive.numbers(output);
}

// The one list of fields, for writing and for reading.
void visit_fields(auto& archive, auto& run, bool is_format_1) {
  auto& counted = run.counters;
  archive.numbers(run.id.point, run.id.algorithm, run.id.replication, run.ending, counted.updates,
                  counted.messages, counted.wakeups, counted.delivered, counted.lost,
                  counted.in_flight, counted.faults);
  if (!is_format_1) {
    archive.numbers(counted.timers);
    archive.optional(run.rate);
    visit_texts(archive, run.measure_names);
  }
  const std::size_t measures = is_format_1 ? kSlotsOfFormat1 : run.measure_names.size();
  archive.length(run.curve, (7 + measures) * sizeof(double));
  for (auto& sample : run.curve) {
    archive.numbers(sample.time, sample.updates, sample.messages, sample.error, sample.consensus,
                    sample.gap, sample.seconds);
    archive.exactly(measures, sample.measures);
  }
  archive.length(run.states, sizeof(double));
  for (auto& entry : run.states) archive.numbers(entry);
  visit_texts(archive, run.agent_ids);
  if (archive.has_ended()) return;
  archive.numbers(counted.unsolved_steps);
  visit_texts(archive, run.warnings);
  if (archive.has_ended()) return;
  archive.numbers(counted.finishes, counted.busy);
  for (auto& sample : run.curve) archive.numbers(sample.bits, sample.passes);
  if (archive.lacks(!run.curve.empty() && !run.curve[0].states.empty())) return;
  for (auto& sample : run.curve) archive.exactly(run.states.size(), sample.states);
}

struct RecordWriter {
  std::string bytes;

  static bool has_ended() { return false; }
  static bool lacks(bool is_there) { return !is_there; }
  void numbers(const auto&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  }
  void optional(const std::optional<double>& value) { numbers(value.value_or(std::nan(""))); }
  void length(const auto& items, std::size_t /*least_bytes_each*/) {
    numbers(std::uint64_t{items.size()});
  }
  void exactly(std::size_t count, const std::vector<double>& values) {
    for (std::size_t i = 0; i < count; ++i) numbers(values.at(i));
  }
};

struct RecordReader {
  std::string_view bytes;

  bool has_ended() const { return bytes.empty(); }
  bool lacks(bool /*is_there*/) const { return has_ended(); }
  void require(std::uint64_t count, std::size_t bytes_each) const {
    if (bytes.size() / bytes_each < count) throw std::runtime_error("a saved run is damaged");
  }
  void number(auto& value) {
    require(1, sizeof value);
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  }
  void numbers(auto&... values) { (number(values), ...); }
  void optional(std::optional<double>& value) {
    number(value.emplace());
    if (std::isnan(*value)) value.reset();
  }
  void length(auto& items, std::size_t least_bytes_each) {
    std::uint64_t size = 0;
    number(size);
    require(size, least_bytes_each);
    items.resize(size);
  }
  void exactly(std::size_t count, std::vector<double>& values) {
    values.resize(count);
    for (double& value : values) number(value);
  }
};

}  // namespace

// Flattened, since this folder is built with little inlining.
[[gnu::flatten]] std::string encode_run(const RunResult& run) {
  RecordWriter writer{std::string(run.outputs.empty() ? kFormat2Mark : kOutputsMark)};
  if (!run.outputs.empty()) visit_outputs(writer, run);
  visit_fields(writer, run, false);
  return std::move(writer.bytes);
}

[[gnu::flatten]] RunResult decode_run(std::string_view bytes) {
  const bool has_outputs = bytes.starts_with(kOutputsMark);
  const bool is_format_1 = !has_outputs && !bytes.starts_with(kFormat2Mark);
  RecordReader reader{bytes.substr(is_format_1 ? 0 : kFormat2Mark.size())};
  RunResult run{.counters = {.busy = std::nan("")}};
  if (has_outputs) visit_outputs(reader, run);
  visit_fields(reader, run, is_format_1);
  if (run.ending > Ending::kLast) throw std::runtime_error("a saved run is damaged");
  if (is_format_1) run.rate = release_1_rate(run);
  return run;
}

void name_slots(RunResult& run, const Columns& measures) {
  if (!run.measure_names.empty() || run.curve.empty() || run.curve[0].measures.empty()) return;
  run.measure_names = column_names(measures);
  for (Sample& sample : run.curve) sample.measures.resize(measures.size());
}

}  // namespace gossipsim
