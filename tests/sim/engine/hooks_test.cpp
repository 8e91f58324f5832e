// Engine compiles only where a protocol's declared hooks are those that are found.

#include "sim/engine/protocol.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

struct WithTimer {
  using Header = int;
  static void on_timer(auto& /*self*/, int /*tag*/) {}
};

struct WithMisspeltTimer {
  using Header = int;
  static void on_timers(auto& /*self*/, int /*tag*/) {}
};

TEST_CASE("a hook that is misspelt or undeclared does not match its declaration") {
  constexpr Hooks kDeclared{.on_timer = true};
  CHECK((hooks_found<WithTimer, int>() == kDeclared));
  CHECK((hooks_found<WithTimer, int>() != Hooks{}));
  CHECK((hooks_found<WithMisspeltTimer, int>() != kDeclared));
}

}  // namespace
}  // namespace gossipsim::testing
