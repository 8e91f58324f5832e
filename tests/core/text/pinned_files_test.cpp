#include "core/text/pinned_files.hpp"

#include <fstream>

#include "tests/support/catch.hpp"
#include "tests/support/scratch_file.hpp"

using namespace gossipsim;

TEST_CASE("a file that is too large to keep must stay as it was") {
  const testing::ScratchFile file("edges", "1 2\n");
  PinnedFiles files;
  files.set_room(3);
  CHECK(files.bytes(file.path()) == "1 2\n");
  CHECK(files.bytes(file.path()) == "1 2\n");
  std::ofstream(file.path()) << "1 3\n";
  CHECK_THROWS_WITH(files.bytes(file.path()), contains("has changed since the study began"));
}
