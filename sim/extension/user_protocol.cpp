// Runs a user's state machines behind virtual calls, so that the engine's headers stay private.

#include <stdexcept>

#include <fmt/core.h>

#include "sim/engine/engine.hpp"
#include "sim/engine/vector_space.hpp"
#include "sim/extension/adapters.hpp"

namespace gossipsim {
namespace {

struct UserHeader {
  int kind;
  std::uint32_t vectors;
  double number;
};

void check_length(Eigen::Index length, const char* what) {
  const std::size_t dimension = VectorPool::current().dimension();
  if (static_cast<std::size_t>(length) == dimension) return;
  throw std::invalid_argument(fmt::format(
      "the protocol's {} has {} entries, but the dimension is {}", what, length, dimension));
}

PooledVector pooled(const api::ConstView& vector, const char* what) {
  check_length(vector.size(), what);
  return vector;
}

template <class Self>
class UserAgent final : public api::Agent {
 public:
  UserAgent(const Self& self, bool is_waking) : self_(self), is_waking_(is_waking) {}

  std::size_t dimension() const override { return VectorPool::current().dimension(); }
  std::size_t degree() const override { return self_.degree(); }
  std::size_t chosen_link() const override {
    if (!is_waking_ || degree() == 0)
      throw std::logic_error("a neighbour is chosen only in on_wake, and only if there is one");
    return self_.chosen_link();
  }
  std::uint64_t random_below(std::uint64_t count) override { return self_.random_below(count); }
  double smoothness() const override { return self_.smoothness(); }
  void count_update() override { self_.count_update(); }

  void gradient(const api::ConstView& x, api::View out) override {
    check_length(out.size(), "gradient");
    out = self_.gradient(pooled(x, "x"));
  }

  void prox(double step, const api::ConstView& point, api::View x) override {
    PooledVector result = pooled(x, "x");
    self_.prox(step, pooled(point, "point"), result);
    x = result;
  }

  void prox_penalty(double step, api::View x) override {
    PooledVector result = pooled(x, "x");
    self_.prox_penalty(step, result);
    x = result;
  }

  void send(std::size_t link, int kind, std::initializer_list<api::ConstView> vectors,
            double number) override {
    if (link >= degree())
      throw std::out_of_range(
          fmt::format("the protocol sends on link {}, but the agent has {}", link, degree()));
    if (vectors.size() > 2) throw std::invalid_argument("a message holds at most two vectors");
    const UserHeader header{kind, static_cast<std::uint32_t>(vectors.size()), number};
    const auto first =
        self_.share(vectors.size() > 0 ? pooled(*vectors.begin(), "message") : PooledVector());
    if (vectors.size() < 2) return self_.send(link, header, first, first);
    self_.send(link, header, first, pooled(vectors.begin()[1], "message"));
  }

 private:
  const Self& self_;
  bool is_waking_;
};

struct UserProtocol {
  const api::ProtocolType* type;
  api::Values values;

  struct State {
    std::unique_ptr<api::Protocol> machine;
  };
  using Link = Nothing;
  using Header = UserHeader;
  static constexpr std::size_t kVectors = 2;
  static constexpr bool kChoosesNeighbor = true;

  std::string describe(Header header) const {
    return header.kind >= 0 && header.kind < std::ssize(type->message_names)
               ? type->message_names[header.kind]
               : "message";
  }

  void on_start(auto& self) const {
    UserAgent agent(self, false);
    self.state().machine = type->make(agent, values);
    if (!self.state().machine) throw std::logic_error(type->name + " made no protocol");
  }

  void on_wake(auto& self) const {
    UserAgent agent(self, true);
    self.state().machine->on_wake(agent);
  }

  void on_message(auto& self, const auto& message) const {
    UserAgent agent(self, false);
    const auto part = [&](std::uint32_t index) {
      const auto vector = message.vector(index);
      return Eigen::Map<const api::Vector>(vector.data(),
                                           index < message.header.vectors ? vector.size() : 0);
    };
    self.state().machine->on_message(agent, {message.link, message.stamp, message.header.kind,
                                             message.header.number, part(0), part(1)});
  }

  // Through a map, which assumes nothing of how the user's program aligns its vectors.
  Eigen::Map<const api::Vector> estimate(const State& state) const {
    const api::Vector& x = state.machine->estimate();
    check_length(x.size(), "estimate");
    return {x.data(), x.size()};
  }
};

}  // namespace

AlgorithmType adapt(const api::ProtocolType& type) {
  return {declare(type.name, type.help, type.parameters, {}), [&type](Setup& setup) -> Launcher {
            const UserProtocol protocol{
                &type, values_of(type.parameters, [&](const std::string& key) -> const Node& {
                  return setup[key];
                })};
            return [protocol, &model = setup.model()](const Streams& streams, TraceSink* trace) {
              return std::make_unique<Engine<UserProtocol, VectorSpace>>(
                  protocol, *model.graph, model.network, *model.problem, streams, trace);
            };
          }};
}

}  // namespace gossipsim
