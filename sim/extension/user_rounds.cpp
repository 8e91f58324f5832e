// A user's method in rounds, on the synchronizer of the built-in ones. All that an agent publishes
// travels as one chain, in the place of their x.

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/extension/adapters.hpp"
#include "sim/extension/user_agent.hpp"
#include "sim/protocols/launch_rounds.hpp"

namespace gossipsim {
namespace {

template <class Self, class Heard>
class UserRound final : public api::Round {
 public:
  UserRound(const Self& self, const UserAgent<Self>& agent, std::uint64_t number,
            const Heard& heard, Chain& published)
      : self_(self), agent_(agent), number_(number), heard_(heard), published_(published) {}

  std::uint64_t number() const override { return number_; }

  UserVector heard(std::size_t link, std::size_t index) const override {
    if (!agent_.is_incoming(link))
      throw std::logic_error(fmt::format(
          "the protocol listens on link {}, which only goes out; see is_incoming", link));
    const double* at =
        number_ > 0 && heard_.brings(link) ? heard_.chain(link).at(index) : self_.zero().data();
    if (at == nullptr) {
      throw std::out_of_range(
          fmt::format("the protocol reads vector {} of a round, which was not published", index));
    }
    return {at, static_cast<Eigen::Index>(self_.dimension())};
  }

  void publish(std::initializer_list<api::ConstView> vectors) override {
    published_ = agent_.chain_of(vectors);
  }
  void publish(const std::vector<api::Vector>& vectors) override {
    published_ = agent_.chain_of(vectors);
  }

 private:
  const Self& self_;
  const UserAgent<Self>& agent_;
  std::uint64_t number_;
  const Heard& heard_;
  Chain& published_;
};

// Draws from a stream of its own, so that the order in which agents wake leaves the rounds alone.
template <class Self>
class RoundAgent final : public UserAgent<Self> {
 public:
  RoundAgent(const Self& view, Rng& rng) : UserAgent<Self>(view), rng_(rng) {}

  double random_real() override { return rng_.uniform(); }
  double random_normal() override { return rng_.normal(); }
  std::uint64_t random_below(std::uint64_t count) override { return rng_.below(count); }

 private:
  Rng& rng_;
};

struct UserRoundMethod {
  std::shared_ptr<const api::ProtocolType> type;
  api::Values values;

  struct State {
    Chain published;
    Rng rng{0, 0, Purpose::kAlgorithm};
    std::unique_ptr<api::RoundProtocol> machine;
  };
  static constexpr RoundTraits kTraits{.opening = Opening::kNever, .follows_plan = true};

  static auto message(const State& state) { return std::tie(state.published); }

  void on_start(auto& self, State& state) const {
    state.rng = Rng(self.random_below(kUnlimited), 0, Purpose::kAlgorithm);
    RoundAgent agent(self, state.rng);
    state.machine = type->make_rounds(agent, values);
    if (!state.machine) throw std::logic_error(type->name + " made no protocol");
  }

  void advance(auto& self, State& state, std::uint64_t number, const auto& heard) const {
    RoundAgent agent(self, state.rng);
    state.published = Chain();
    UserRound round(self, agent, number, heard, state.published);
    state.machine->on_round(agent, round);
  }

  UserVector estimate(const State& state) const {
    return checked_vector(state.machine->estimate(), "estimate");
  }
};

}  // namespace

Launcher launch_user_rounds(Setup& setup, std::shared_ptr<const api::ProtocolType> type,
                            api::Values values) {
  return launch_rounds_in(setup, UserRoundMethod{std::move(type), std::move(values)});
}

}  // namespace gossipsim
