#include "sim/results/run_record.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "sim/results/rate.hpp"

namespace gossipsim {
namespace {

static_assert(std::endian::native == std::endian::little, "stored runs are little-endian");

// The one list of fields, for writing and for reading.
template <class Archive, class Run>
void visit_fields(Archive& archive, Run& run) {
  auto& counted = run.counters;
  archive.numbers(run.id.point, run.id.algorithm, run.id.replication, run.ending, counted.updates,
                  counted.messages, counted.wakeups, counted.delivered, counted.lost,
                  counted.in_flight, counted.faults);
  archive.length(run.curve);
  for (auto& sample : run.curve) {
    archive.numbers(sample.time, sample.updates, sample.messages, sample.error, sample.consensus,
                    sample.gap, sample.seconds, sample.measures[0], sample.measures[1],
                    sample.measures[2]);
  }
  archive.length(run.states);
  for (auto& entry : run.states) archive.numbers(entry);
  archive.length(run.agent_ids);
  for (auto& id : run.agent_ids) {
    archive.length(id);
    for (auto& letter : id) archive.numbers(letter);
  }
}
static_assert(kMostMeasures == 3, "a change here needs a new results format");

struct RecordWriter {
  std::string bytes;

  void numbers(const auto&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  }
  void length(const auto& items) { numbers(std::uint64_t{items.size()}); }
};

struct RecordReader {
  std::string_view bytes;

  void require(std::uint64_t size) const {
    if (bytes.size() < size) throw std::runtime_error("a saved run is damaged");
  }
  void number(auto& value) {
    require(sizeof value);
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  }
  void numbers(auto&... values) { (number(values), ...); }
  void length(auto& items) {
    std::uint64_t size = 0;
    number(size);
    require(size);
    items.resize(size);
  }
};

}  // namespace

std::string encode_run(const RunResult& run) {
  RecordWriter writer;
  visit_fields(writer, run);
  writer.numbers(run.rate.value_or(std::nan("")));
  return std::move(writer.bytes);
}

RunResult decode_run(std::string_view bytes) {
  RecordReader reader{bytes};
  RunResult run{};
  visit_fields(reader, run);
  if (run.ending > Ending::kDivergence) throw std::runtime_error("a saved run is damaged");
  if (reader.bytes.empty()) {  // Format 1 ends here.
    run.rate = release_1_rate(run);
    return run;
  }
  double rate = 0;
  reader.number(rate);
  if (!std::isnan(rate)) run.rate = rate;
  return run;
}

}  // namespace gossipsim
