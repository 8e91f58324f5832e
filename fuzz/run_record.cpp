#include "sim/storage/run_record.hpp"

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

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
  name_slots(run, {{"first"}, {"second"}});
  const std::string written = encode_run(run);
  fuzz::require(encode_run(decode_run(written)) == written, "a run is read as it was written");
  return 0;
}
