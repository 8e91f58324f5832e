// What web/worker/main.js calls. Text goes both ways through one buffer: a request is written into
// it, and the answer or the cause of a refusal replaces it.

#include <cstddef>
#include <exception>
#include <memory>
#include <new>
#include <string>
#include <utility>

#include "sim/replay/live_demo.hpp"
#include "sim/replay/live_setup.hpp"
#include "sim/scenario/scenario.hpp"

namespace gossipsim {
namespace {

struct Lesson {
  explicit Lesson(LiveSetup given)
      : setup(std::move(given)),
        inputs_in_use(setup.inputs),
        catalog(Additions{.graph = setup.given_graph}),
        demo(resolve_scenario(setup.scenario, catalog, {}), catalog, setup.request) {}

  LiveSetup setup;
  ParsedInputs::Scope inputs_in_use;
  Catalog catalog;
  LiveDemo demo;
};

std::string buffer;
std::unique_ptr<Lesson> lesson;

template <class Action>
bool answer_with(Action action) {
  try {
    buffer = action();
    return true;
  } catch (const std::bad_alloc&) {
    buffer = "this needs more memory than the browser gives";
  } catch (const std::exception& error) {
    buffer = error.what();
  }
  return false;
}

}  // namespace

extern "C" {

void resize_buffer(std::size_t size) { buffer.resize(size); }
char* buffer_data() { return buffer.data(); }
std::size_t buffer_size() { return buffer.size(); }

bool take_setup() {
  return answer_with([] {
    lesson = std::make_unique<Lesson>(setup_from_json(buffer));
    return std::string();
  });
}

bool take_edits() {
  return answer_with([] { return lesson->demo.rerun(buffer); });
}
}

}  // namespace gossipsim
