#pragma once
// These tests see only the installed headers, and link only to the installed library.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <gossipsim/study.hpp>

#include "tests/support/catch.hpp"

namespace gossipsim::testing {

/// A protocol named "scripted", made of whichever handlers a test needs.
struct Script {
  std::function<void(api::Agent&)> start = [](api::Agent&) {};
  std::function<void(api::Agent&)> wake = [](api::Agent&) {};
  std::function<void(api::Agent&, const api::Message&)> message = [](auto&, const auto&) {};
  std::function<void(api::Agent&, int)> timer = [](api::Agent&, int) {};
};

class ScriptedProtocol final : public api::Protocol {
 public:
  ScriptedProtocol(api::Agent& self, const Script& script)
      : script_(script), x_(api::Vector::Zero(static_cast<Eigen::Index>(self.dimension()))) {
    script.start(self);
  }

  void on_wake(api::Agent& self) override { script_.wake(self); }
  void on_message(api::Agent& self, const api::Message& message) override {
    script_.message(self, message);
  }
  void on_timer(api::Agent& self, int tag) override { script_.timer(self, tag); }
  const api::Vector& estimate() const override { return x_; }

 private:
  const Script& script_;
  api::Vector x_;
};

inline api::ProtocolType scripted_type(const Script& script) {
  return {"scripted", "", {}, [&script](api::Agent& self, const api::Values&) {
            return std::make_unique<ScriptedProtocol>(self, script);
          }};
}

inline api::Results run_with(const api::ProtocolType& type, const std::string& scenario,
                             const std::vector<std::string>& set = {}) {
  return api::run_study({.scenario = scenario, .set = set, .extensions = {{type}}, .jobs = 1});
}

/// The message of what `action` throws, which must be an `Error`.
template <class Error>
std::string failure_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

inline bool mentions(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

}  // namespace gossipsim::testing
