#include "sim/replay/recorder.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/replay/agent_errors.hpp"
#include "sim/storage/node_json.hpp"
#include "sim/study/run.hpp"

namespace gossipsim {
namespace {

using EventKind = TraceEvent::Kind;

struct WindowClosed {
  std::string cut_by;
};

// Rounded, since digits that no screen shows would be most of the page.
std::string rounded(double value, int digits) {
  return std::isfinite(value) ? fmt::format("{:.{}g}", value, digits) : "null";
}

std::string shown_part(std::span<const double> vector) {
  std::string cells;
  for (const double entry : vector.first(std::min(vector.size(), kShownCoordinates)))
    cells += "," + rounded(entry, 6);
  return cells;
}

bool is_turn(const TraceEvent& event) {
  return event.kind == EventKind::kLeave || event.kind == EventKind::kJoin ||
         event.kind == EventKind::kLie;
}

// An event's effect is read when the next one begins, since the trace comes before the handler.
class Recorder final : public TraceSink {
 public:
  Recorder(const Experiment& experiment, const Stage& stage, const Window& window)
      : experiment_(experiment),
        stage_(stage),
        window_(window),
        x_(experiment.model->objective->dimension()),
        roster_(experiment.model->network.timeline, experiment.model->graph->agents()) {}

  void attach(Process& process) {
    process_ = &process;
    errors_of_.emplace(experiment_, process);
  }
  bool wants_contents() const override { return true; }

  void record(const TraceEvent& event) override {
    if (event.kind == EventKind::kSend) {
      sending_ = event;
      return;
    }
    // A message's row says how long it waits for its link.
    if (event.kind == EventKind::kQueue || event.kind == EventKind::kTransmit) return;
    if (event.kind == EventKind::kLinkPresent && event.time == 0) return pass_over(event);
    settle();
    if (!is_open_ && event.time >= window_.from) open();
    if (event.time > window_.until) throw WindowClosed{};
    if (events_.size() + epochs_.size() * stage_.agents().size() / 2 >= window_.most_events ||
        messages_.size() >= 2 * window_.most_events) {
      throw WindowClosed{
          fmt::format("a replay holds {} events and twice as many messages", window_.most_events)};
    }
    if (event.kind == EventKind::kNewCosts || is_turn(event)) {
      begin_epoch(event);
    } else {
      is_open_ ? add(event) : pass_over(event);
    }
    now_ = event.time;
    if (event != window_.focus || !is_shown_) return;
    focus_ = std::ssize(events_) - 1;
    if (window_.ends_at_focus) throw WindowClosed{};
  }

  void record_contents(double departure, double arrival, const std::string& description,
                       std::span<const double> values) override {
    const auto from = stage_.place(sending_.agent);
    const auto to = stage_.place(sending_.peer);
    if (!from || !to) return;
    const std::size_t word = words_.try_emplace(description, words_.size()).first->second;
    const std::string row =
        fmt::format("[{},{},{},{},{},{},{}{}]", *from, *to, rounded(sending_.time, 9),
                    rounded(arrival, 9), is_open_ && is_shown_ ? std::ssize(events_) - 1 : -1, word,
                    rounded(departure - sending_.time, 6), shown_part(values));
    if (is_open_) {
      flying_[sending_.message] = messages_.size();
      messages_.push_back(row);
    } else {
      early_.emplace(sending_.message, row);
    }
  }

  void mark() override {
    settle();
    marked_events_ = events_.size();
    marked_messages_ = messages_.size();
  }

  void rewind() override {
    acted_ = kNoAgent;
    events_.resize(marked_events_);
    messages_.resize(marked_messages_);
  }

  /// Reads the last effect, while the process still lives.
  void close() override {
    settle();
    if (!is_open_) open();
  }

  double now() const { return now_; }

  std::string tables() const {
    std::vector<std::string> words(words_.size());
    for (const auto& [word, index] : words_) words[index] = word;
    return fmt::format(
        R"("start":{},"words":{},"messages":[{}],"events":[{}],"epochs":[{}],"focus":{})", start_,
        compact_json(words), joined_text(messages_, ","), joined_text(events_, ","),
        joined_text(epochs_, ","), focus_);
  }

 private:
  double read_error(AgentIndex agent) {
    process_->copy_estimates(agent, x_);
    return errors_of_->of(x_);
  }

  // As the mean has it.
  double counted_error(AgentIndex agent, double error) const {
    return errors_of_->epoch().roster().counts(agent) ? error : 0;
  }

  std::string mean_error() const { return rounded(error_sum_ / counted_, 4); }

  // Reads every agent anew. Returns the fields that an epoch has for the page.
  std::string survey() {
    const PresentEpoch& epoch = errors_of_->epoch();
    errors_.clear();
    for (AgentIndex agent = 0; agent < process_->estimates(); ++agent)
      errors_.push_back(counted_error(agent, read_error(agent)));
    error_sum_ = std::accumulate(errors_.begin(), errors_.end(), 0.0);
    counted_ =
        static_cast<double>(epoch.counted().empty() ? errors_.size() : epoch.counted().size());
    std::vector<std::string> agents;
    std::vector<std::size_t> absent;
    std::vector<std::size_t> liars;
    for (const AgentIndex agent : stage_.agents()) {
      if (roster_.is_absent(agent)) absent.push_back(agents.size());
      if (roster_.lies(agent)) liars.push_back(agents.size());
      const double error = read_error(agent);
      agents.push_back(fmt::format("[{}{}]", rounded(error, 3), shown_part(x_)));
    }
    return fmt::format(R"("optimum":[{}],"agents":[{}],"absent":[{}],"liars":[{}])",
                       shown_part(epoch.minimizer()).erase(0, 1), joined_text(agents, ","),
                       joined_text(absent, ","), joined_text(liars, ","));
  }

  void begin_epoch(const TraceEvent& event) {
    if (is_turn(event)) roster_.take_turn();
    errors_of_->follow_epoch();  // Not as the window opens, which the next epoch may do.
    if (!is_open_) return;
    const auto agent = stage_.place(event.agent);
    events_.push_back(fmt::format("[{},{},{},-1", rounded(event.time, 9),
                                  static_cast<int>(event.kind),
                                  agent ? static_cast<std::int64_t>(*agent) : -1));
    is_shown_ = is_epoch_new_ = true;
  }

  void open() {
    is_open_ = true;
    const std::string epoch = survey();
    std::vector<std::size_t> waiting;
    for (const auto& [number, row] : early_) {
      if (early_waiting_.contains(number)) waiting.push_back(messages_.size());
      flying_[number] = messages_.size();
      messages_.push_back(row);
    }
    start_ = fmt::format(R"({{"error":{},{},"down":{},"present":{},"busy":[{}],"waiting":[{}]}})",
                         mean_error(), epoch, compact_json(down_), compact_json(present_),
                         joined_text(busy_, ","), joined_text(waiting, ","));
  }

  void pass_over(const TraceEvent& event) {
    if (event.kind == EventKind::kWait) {
      if (early_.contains(event.message)) early_waiting_.insert(event.message);
      return;
    }
    early_.erase(event.message);
    early_waiting_.erase(event.message);
    const auto agent = stage_.place(event.agent);
    const auto peer = event.peer == kNoAgent ? agent : stage_.place(event.peer);
    if (!agent || !peer) return;
    if (event.kind == EventKind::kLinkDown || event.kind == EventKind::kAgentDown)
      down_.insert({*agent, *peer});
    if (event.kind == EventKind::kLinkUp || event.kind == EventKind::kAgentUp)
      down_.erase({*agent, *peer});
    if (event.kind == EventKind::kLinkPresent) present_.insert({*agent, *peer});
    if (event.kind == EventKind::kLinkAbsent) present_.erase({*agent, *peer});
    if (event.kind == EventKind::kBusy) busy_.insert(*agent);
    if (event.kind == EventKind::kDone || event.kind == EventKind::kAbandon) busy_.erase(*agent);
  }

  void add(const TraceEvent& event) {
    const auto agent = stage_.place(event.agent);
    const auto peer = stage_.place(event.peer);
    const bool is_of_link =
        event.kind == EventKind::kLinkDown || event.kind == EventKind::kLinkUp ||
        event.kind == EventKind::kLinkAbsent || event.kind == EventKind::kLinkPresent;
    const auto flight = flying_.find(event.message);
    const std::int64_t message =
        flight != flying_.end() ? static_cast<std::int64_t>(flight->second) : -1;
    if (event.kind != EventKind::kWait) flying_.erase(event.message);
    acted_ = event.agent;
    is_shown_ = agent && (peer || !is_of_link);
    if (!is_shown_) return;
    const bool names_peer = is_of_link || (event.kind == EventKind::kNotice && peer);
    const std::int64_t other = names_peer ? static_cast<std::int64_t>(*peer) : message;
    events_.push_back(fmt::format("[{},{},{},{}", rounded(event.time, 9),
                                  static_cast<int>(event.kind), *agent, other));
    before_.assign(x_.size(), 0);
    process_->copy_estimates(event.agent, before_);
  }

  void settle() {
    if (std::exchange(is_epoch_new_, false)) {
      epochs_.push_back(fmt::format(R"({{"event":{},{}}})", events_.size() - 1, survey()));
      events_.back() += fmt::format(",{}]", mean_error());
    }
    if (acted_ == kNoAgent) return;
    const double error = read_error(acted_);
    const double counted = counted_error(acted_, error);
    // A client is shown with the server's model once it next takes part.
    const bool has_moved = x_ != before_ || (process_->has_server() && counted != errors_[acted_]);
    error_sum_ += counted - errors_[acted_];
    errors_[acted_] = counted;
    // Summed afresh now and then, or the rounding of large early errors would hide small late ones.
    if (++changes_ % (errors_.size() / 64 + 1) == 0)
      error_sum_ = std::accumulate(errors_.begin(), errors_.end(), 0.0);
    if (process_->has_server()) error_sum_ = error * counted_;
    if (is_shown_)
      events_.back() +=
          !has_moved ? "]"
                     : fmt::format(",{},{}{}]", mean_error(), rounded(error, 3), shown_part(x_));
    acted_ = kNoAgent;
  }

  const Experiment& experiment_;
  const Stage& stage_;
  const Window& window_;
  Process* process_ = nullptr;
  std::vector<double> x_;
  std::vector<double> before_;
  std::optional<AgentErrors> errors_of_;
  Roster roster_;  // Turn by turn, as the page tells them.
  double counted_ = 0;
  bool is_epoch_new_ = false;
  std::vector<std::string> epochs_;
  std::vector<double> errors_;
  double error_sum_ = 0;
  std::size_t changes_ = 0;
  double now_ = 0;
  std::ptrdiff_t focus_ = -1;
  bool is_open_ = false;
  bool is_shown_ = false;
  AgentIndex acted_ = kNoAgent;
  TraceEvent sending_{};
  std::set<std::array<std::size_t, 2>> down_;
  std::set<std::array<std::size_t, 2>> present_;
  std::map<std::uint64_t, std::string> early_;  // Sent before the window, and still in flight.
  std::set<std::uint64_t> early_waiting_;
  std::set<std::size_t> busy_;
  std::map<std::uint64_t, std::size_t> flying_;
  std::map<std::string, std::size_t> words_;
  std::string start_;
  std::vector<std::string> messages_;
  std::vector<std::string> events_;
  std::size_t marked_events_ = 0;
  std::size_t marked_messages_ = 0;
};

Json describe_end(const RunResult& run, const Stage& stage, const Experiment& experiment) {
  const std::size_t dimension = experiment.model->objective->dimension();
  const bool had_to_meet_target =
      experiment.stop.has_target() && experiment.model->rules.only_targets_are_reached;
  Json states = Json::array();
  for (const AgentIndex agent : stage.agents()) {
    const auto first = run.states.begin() + static_cast<std::ptrdiff_t>(agent * dimension);
    states.push_back(std::vector(
        first, first + static_cast<std::ptrdiff_t>(std::min(dimension, kShownCoordinates))));
  }
  const Sample& last = run.curve.back();
  return {{"status", status_of(run.ending, had_to_meet_target)},
          {"stopped_by", name_of(run.ending)},
          {"error", AgentErrors::in(last, experiment)},
          {"updates", last.updates},
          {"messages", last.messages},
          {"states", states}};
}

}  // namespace

Tape record_run(const Experiment& experiment, const RunId& id, const Stage& stage,
                const Window& window) {
  Experiment with_states = experiment;
  with_states.recording.states = true;
  with_states.recording.trajectories = false;
  with_states.recording.points = 1;
  Recorder recorder(experiment, stage, window);
  const auto watch_clock = [&window, began = std::chrono::steady_clock::now()](double /*share*/) {
    if (std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() >
        window.most_seconds)
      throw WindowClosed{fmt::format("a live run may take {} s", window.most_seconds)};
  };
  const Algorithm& algorithm = experiment.algorithms[id.algorithm];
  const std::unique_ptr<Process> process =
      algorithm.launch({experiment.seed, id.replication}, &recorder);
  recorder.attach(*process);

  Json head{{"label", algorithm.label},
            {"type", algorithm.type},
            {"parameters", node_to_json(algorithm.parameters)},
            {"final", nullptr}};
  Tape tape{"", window.until};
  try {
    const RunResult run = drive(*process, with_states, id, {&recorder, watch_clock});
    tape.end = std::min(run.curve.back().time, window.until);
    head["final"] = describe_end(run, stage, experiment);
  } catch (const WindowClosed& closed) {
    tape.cut_by = closed.cut_by;
    if (!closed.cut_by.empty() || window.ends_at_focus) tape.end = recorder.now();
  }
  recorder.close();
  head["end"] = tape.end;
  tape.json = fmt::format("{{{},{}", recorder.tables(), compact_json(head).substr(1));
  return tape;
}

}  // namespace gossipsim
