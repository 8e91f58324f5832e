// Runs a user's state machines behind virtual calls, so that the engine's headers stay private.

#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/extension/adapters.hpp"
#include "sim/extension/user_agent.hpp"
#include "sim/protocols/launch.hpp"

namespace gossipsim {
namespace {

struct UserHeader {
  int kind;
  double number;
};

template <class Self>
class SendingAgent final : public UserAgent<Self> {
  using UserAgent<Self>::self;

 public:
  SendingAgent(const Self& view, bool is_waking) : UserAgent<Self>(view), is_waking_(is_waking) {}

  std::size_t chosen_link() const override {
    if (!is_waking_ || self().degree() == 0)
      throw std::logic_error("a neighbour is chosen only in on_wake, and only if there is one");
    return self().chosen_link();
  }

  void send(std::size_t link, int kind, std::initializer_list<api::ConstView> vectors,
            double number) override {
    send_chain(link, {kind, number}, this->chain_of(vectors));
  }
  void send(std::size_t link, int kind, const std::vector<api::Vector>& vectors,
            double number) override {
    send_chain(link, {kind, number}, this->chain_of(vectors));
  }
  void broadcast(int kind, std::initializer_list<api::ConstView> vectors, double number) override {
    broadcast_chain({kind, number}, this->chain_of(vectors));
  }
  void broadcast(int kind, const std::vector<api::Vector>& vectors, double number) override {
    broadcast_chain({kind, number}, this->chain_of(vectors));
  }

  void set_timer(int tag, double delay) override {
    if (!(delay > 0 && std::isfinite(delay)))
      throw std::invalid_argument(
          fmt::format("the protocol sets a timer with the delay {}; it must be above 0", delay));
    self().set_timer(tag, delay);
  }
  void cancel_timer(int tag) override { self().cancel_timer(tag); }

 private:
  void send_chain(std::size_t link, UserHeader header, const Chain& chain) {
    if (!this->is_outgoing(link))
      throw std::logic_error(
          fmt::format("the protocol sends on link {}, which only comes in; see is_outgoing", link));
    self().send(link, header, chain);
  }
  void broadcast_chain(UserHeader header, const Chain& chain) {
    self().for_each_receiver([&](LinkIndex link) { self().send(link, header, chain); });
  }

  bool is_waking_;
};

struct UserProtocol {
  std::shared_ptr<const api::ProtocolType> type;
  api::Values values;
  mutable std::vector<UserVector> spare_list;  // So that a delivery allocates nothing.

  struct State {
    std::unique_ptr<api::Protocol> machine;
  };
  struct Link {
    Newest newest;
  };
  using Header = UserHeader;
  static constexpr ProtocolTraits kTraits{.chooses_neighbor = true,
                                          .sends_at_every_wakeup = false,
                                          .hooks = {.on_timer = true,
                                                    .kind_of = true,
                                                    .numbers_in = true,
                                                    .answers_while_busy = true,
                                                    .on_neighbor = true}};

  std::string describe(Header header) const {
    return header.kind >= 0 && header.kind < std::ssize(type->message_names)
               ? type->message_names[header.kind]
               : "message";
  }

  bool answers_while_busy() const { return type->answers_while_busy; }
  static int kind_of(Header header) { return header.kind; }
  static std::size_t numbers_in(Header header) { return header.number != 0 ? 1 : 0; }

  void on_start(auto& self) const {
    SendingAgent agent(self, false);
    self.state().machine = type->make(agent, values);
    if (!self.state().machine) throw std::logic_error(type->name + " made no protocol");
  }

  void on_wake(auto& self) const {
    SendingAgent agent(self, true);
    self.state().machine->on_wake(agent);
  }

  void on_timer(auto& self, int tag) const {
    SendingAgent agent(self, false);
    self.state().machine->on_timer(agent, tag);
  }

  void on_neighbor(auto& self, LinkIndex link, bool has_joined) const {
    SendingAgent agent(self, false);
    self.state().machine->on_neighbor(agent, link, has_joined);
  }

  void on_message(auto& self, const auto& received) const {
    if (type->newest_only && !self.link(received.link).newest.admits(received.stamp)) return;
    const auto size = static_cast<Eigen::Index>(self.dimension());
    const double* first = received.vector().data();
    const double* second = first != nullptr ? VectorPool::follower_of(first) : nullptr;
    api::Message message{received.link,
                         received.stamp,
                         received.header.kind,
                         received.header.number,
                         UserVector(first, first != nullptr ? size : 0),
                         UserVector(second, second != nullptr ? size : 0),
                         std::move(spare_list)};
    message.vectors.clear();
    for (const double* at = first; at != nullptr; at = VectorPool::follower_of(at))
      message.vectors.emplace_back(at, size);
    SendingAgent agent(self, false);
    self.state().machine->on_message(agent, message);
    spare_list = std::move(message.vectors);
  }

  UserVector estimate(const State& state) const {
    return checked_vector(state.machine->estimate(), "estimate");
  }
};

}  // namespace

Launcher launch_user_protocol(Setup& setup, std::shared_ptr<const api::ProtocolType> type,
                              api::Values values) {
  return launch_in(setup, UserProtocol{std::move(type), std::move(values)});
}

}  // namespace gossipsim
