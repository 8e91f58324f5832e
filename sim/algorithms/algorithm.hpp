#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/remarks.hpp"
#include "sim/algorithms/linear_handlers.hpp"
#include "sim/algorithms/model.hpp"
#include "sim/engine/process.hpp"
#include "sim/engine/trace.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// Starts one run. The trace may be null.
using Launcher = std::function<std::unique_ptr<Process>(const Streams&, TraceSink*)>;

/// An `auto` step that no theorem covers here, for the pilot to try.
struct Doubt {
  std::string key;
  double ceiling = 0;             ///< More would be of no use. 0 lets the pilot only lower it.
  bool is_guess_stable = false;   ///< Then the pilot only raises it.
  bool is_inverse = false;        ///< More is safer.
  double least_stiffness = 0;     ///< Flatter costs, as a share of the stiffest, are not tried.
  bool needs_real_costs = false;  ///< Scalars would not show it, as for compression.
};

/// What an algorithm is given to settle its parameters, once, before any run.
class Setup {
 public:
  /// `saved` is null, or has the numbers that `auto` gave when the study began.
  Setup(const Model& model, Node& settings, Remarks& remarks, const Node* saved = nullptr)
      : features(model.features()),
        model_(model),
        settings_(settings),
        remarks_(remarks),
        saved_(saved) {}

  const Model& model() const { return model_; }
  const Graph& graph() const { return *model_.graph; }
  const Problem& problem() const { return *model_.problem; }

  const Node& settings() const { return settings_; }
  const Node& operator[](std::string_view key) const { return settings_[key]; }
  const Node* find(std::string_view key) const { return settings_.find(key); }
  bool is_auto(std::string_view key) const { return settings_[key].text == "auto"; }

  /// The key's number. `auto` is first replaced by `automatic()`, which the user is then shown.
  double number(std::string_view key, const std::function<double()>& automatic);
  /// The keys that `number` has settled so far, in that order.
  const std::vector<std::string>& automatic_keys() const { return automatic_keys_; }
  bool was_auto(std::string_view key) const;

  void note(std::string_view key, std::string_view remark) const;
  void warn(std::string_view key, std::string_view remark) const;
  /// Of the algorithm as a whole.
  void note(std::string_view remark) const { remarks_.notes.push_back(settings_.located(remark)); }
  void warn(std::string_view remark) const {
    remarks_.warnings.push_back(settings_.located(remark));
  }

  [[noreturn]] void refuse(std::string_view cause) const { settings_.fail(cause); }

  /// Adds bytes, and vectors of the problem's dimension, to what one run will take. Returns both in
  /// bytes.
  double expect_memory(double bytes, double vectors);
  double expected_memory() const { return expected_memory_; }

  Features features;  ///< The model's, by which `launch` chooses its shortcuts.
  std::optional<Doubt> doubt;
  /// What `launch` knows of a protocol.
  bool turns_to_one_neighbor = false;
  LinearMethod linear;
  /// For `launch` to know: whether the answer to a request costs a step.
  bool steps_to_answer = true;

 private:
  const Model& model_;
  Node& settings_;
  Remarks& remarks_;
  const Node* saved_;
  double expected_memory_ = 0;
  std::vector<std::string> automatic_keys_;
};

/// One `type` under `algorithms`.
struct AlgorithmType {
  Variant declaration;
  std::function<Launcher(Setup&)> configure;
  /// Any other feature is refused. It gets the key of each option that is listed.
  Features supports;
  /// For what no feature covers: why it cannot run on a model, as in "needs ..."; else empty.
  std::function<std::string(const Model&)> objection;
  bool on_one_machine = false;
  bool is_built_in = true;
  bool reads_data = true;             ///< After its start.
  bool solves_prox = false;           ///< Of a whole cost, which takes an inner solve.
  bool corrects_compression = false;  ///< If not, the user is told.
  bool in_rounds = false;
  bool sends_only_x = false;  ///< Attacks are meant for those; else the user is told.
};

/// Why a method cannot run on a model, as in "needs smooth costs"; empty if it can.
std::string refusal_of(const AlgorithmType& type, const Model& model);

inline bool has_no_theorem(const Setup& setup) { return setup.features.covers(Feature::kNeural); }

/// Warns if the user's step exceeds the bound that `rule` spells out.
void warn_above(const Setup& setup, std::string_view key, double bound, std::string_view rule);

/// For a `step` that no theorem bounds usefully: warns if it is over `margin` times our own limit.
void warn_far_above(const Setup& setup, double limit, double margin);

/// A positive number, `auto` by default.
Key automatic_key(std::string_view name, std::string_view help);
/// The same, and at most 1.
Key automatic_share_key(std::string_view name, std::string_view help);

}  // namespace gossipsim
