#include "sim/results/run_record.hpp"

#include <stdexcept>

#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  const std::string bytes(data, data + size);
  RunResult run;
  try {
    run = decode_run(bytes);
  } catch (const std::runtime_error&) {
    return 0;
  }
  fuzz::require(!name_of(run.ending).empty(), "the ending has a name");
  fuzz::require(bytes.starts_with(encode_run(run)), "a run is written as it was read");
  return 0;
}
