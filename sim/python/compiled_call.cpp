#include "sim/python/compiled_call.hpp"

#include <cstddef>
#include <initializer_list>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/support/packet.hpp"
#include "sim/python/arguments.hpp"

namespace gossipsim::python {
namespace {

struct Numbers {
  double* data;
  std::int64_t size;
};

// Every service takes the same: two whole numbers, a real one, and arrays. The last array is for
// its result, if that is one.
struct Asked {
  CompiledCall& call;
  std::int64_t first;
  std::int64_t second;
  double number;
  std::span<const Numbers> arrays;

  api::Agent& agent() const { return *call.agent; }
  std::size_t link() const { return place_of(first, "links"); }
  Eigen::Map<api::Vector> result() const { return {arrays.back().data, arrays.back().size}; }

  Eigen::Map<const api::Vector> vector(std::size_t index, const char* what) const {
    const auto [data, size] = arrays[index];
    if (size != call.dimension) refuse_size(what, size);
    return {data, size};
  }

  [[noreturn, gnu::cold]] void refuse_size(const char* what, std::int64_t size) const {
    throw std::invalid_argument(
        fmt::format("{} has the shape ({},), but the dimension is {}", what, size, call.dimension));
  }

  // A kind or a tag.
  int small() const {
    if (second >= std::numeric_limits<int>::min() && second <= std::numeric_limits<int>::max())
      return static_cast<int>(second);
    throw std::invalid_argument(fmt::format("a kind or a tag must fit in 32 bits; got {}", second));
  }

  // Calls `take` with either kind of list. The usual lengths are not copied.
  void with_vectors(const auto& take) const {
    constexpr const char* kWhat = "a vector that is sent";
    using Views = std::initializer_list<api::ConstView>;
    if (arrays.size() == 1) return take(Views{vector(0, kWhat)});
    if (arrays.size() == 2) return take(Views{vector(0, kWhat), vector(1, kWhat)});
    std::vector<api::Vector> all;
    for (std::size_t index = 0; index < arrays.size(); ++index)
      all.emplace_back(vector(index, kWhat));
    take(all);
  }
};

template <class Service>
int serve(CompiledCall* call, std::int64_t first, std::int64_t second, double number,
          const Numbers* arrays, std::int64_t count) noexcept {
  try {
    Service()(Asked{*call, first, second, number, {arrays, static_cast<std::size_t>(count)}});
    return 0;
  } catch (...) {
    *call->thrown = std::current_exception();
    return 1;
  }
}

struct ServiceTable {
  nb::dict addresses;

  template <class Service>
  void add(const char* name, Service /*without_captures*/) {
    addresses[name] = reinterpret_cast<std::uintptr_t>(&serve<Service>);
  }
};

std::int64_t whole(std::uint64_t count) { return static_cast<std::int64_t>(count); }

void add_knowledge(ServiceTable& table) {
  using A = const Asked&;
  table.add("index", [](A a) { a.call.whole = whole(a.agent().index()); });
  table.add("rows", [](A a) { a.call.whole = whole(a.agent().rows()); });
  table.add("chosen_link", [](A a) { a.call.whole = whole(a.agent().chosen_link()); });
  table.add("now", [](A a) { a.call.number = a.agent().now(); });
  table.add("smoothness", [](A a) { a.call.number = a.agent().smoothness(); });
  table.add("start", [](A a) { a.result() = a.agent().start(); });
  table.add("id_byte", [](A a) {
    const std::string id = a.agent().id();
    a.call.whole = a.link() < id.size() ? static_cast<unsigned char>(id[a.link()]) : -1;
  });
  table.add("neighbor_degree",
            [](A a) { a.call.whole = whole(a.agent().neighbor_degree(a.link())); });
  table.add("mixing_weight", [](A a) { a.call.number = a.agent().mixing_weight(a.link()); });
  table.add("is_outgoing", [](A a) { a.call.whole = a.agent().is_outgoing(a.link()) ? 1 : 0; });
  table.add("is_incoming", [](A a) { a.call.whole = a.agent().is_incoming(a.link()) ? 1 : 0; });
  table.add("has_neighbor", [](A a) { a.call.whole = a.agent().has_neighbor(a.link()) ? 1 : 0; });
  table.add("can_send", [](A a) { a.call.whole = a.agent().can_send(a.link()) ? 1 : 0; });
  table.add("can_hear", [](A a) { a.call.whole = a.agent().can_hear(a.link()) ? 1 : 0; });
}

void add_computing(ServiceTable& table) {
  using A = const Asked&;
  table.add("value", [](A a) { a.call.number = a.agent().value(a.vector(0, "x")); });
  table.add("gradient", [](A a) { a.agent().gradient(a.vector(0, "x"), a.result()); });
  table.add("prox", [](A a) {
    api::Vector& x = *a.call.last_prox;
    if (a.arrays.size() == 3) x = a.vector(1, "the guess");
    if (x.size() == 0) x.setZero(a.call.dimension);
    a.agent().prox(checked_step(a.number), a.vector(0, "the point"), x);
    copy_by_packets(x.data(), x.size(), a.result().data());
  });
  table.add("prox_penalty", [](A a) {
    a.result() = a.vector(0, "the point");
    a.agent().prox_penalty(checked_step(a.number), a.result());
  });
  table.add("descend", [](A a) {
    a.result() = a.vector(0, "x");
    a.agent().descend(checked_step(a.number), a.result());
  });
  table.add("compress", [](A a) { a.result() = a.agent().compress(a.vector(0, "x")); });
  table.add("aggregate", [](A a) {
    std::vector<api::Vector> heard;
    for (std::int64_t at = 0; at < a.arrays[1].size; at += a.call.dimension)
      heard.emplace_back(Eigen::Map<const api::Vector>(a.arrays[1].data + at, a.call.dimension));
    a.result() = a.agent().aggregate(a.vector(0, "x"), heard);
  });
  table.add("count_update", [](A a) { a.agent().count_update(); });
  table.add("random_below",
            [](A a) { a.call.whole = whole(a.agent().random_below(checked_count(a.first))); });
  table.add("random_real", [](A a) { a.call.number = a.agent().random_real(); });
  table.add("random_normal", [](A a) { a.call.number = a.agent().random_normal(); });
  table.add("estimate", [](A a) {
    copy_by_packets(a.vector(0, "what estimate() returns").data(), a.call.dimension,
                    a.call.estimate->data());
  });
}

void add_messages(ServiceTable& table) {
  using A = const Asked&;
  table.add("send", [](A a) {
    a.with_vectors([&](const auto& list) { a.agent().send(a.link(), a.small(), list, a.number); });
  });
  table.add("broadcast", [](A a) {
    a.with_vectors([&](const auto& list) { a.agent().broadcast(a.small(), list, a.number); });
  });
  table.add("set_timer", [](A a) { a.agent().set_timer(a.small(), a.number); });
  table.add("cancel_timer", [](A a) { a.agent().cancel_timer(a.small()); });
  table.add("vectors", [](A a) {
    double* out = a.result().data();
    for (const auto& vector : a.call.message->vectors) {
      copy_by_packets(vector.data(), vector.size(), out);
      out += vector.size();
    }
  });
  table.add("round_number", [](A a) { a.call.whole = whole(a.call.round->number()); });
  table.add("heard",
            [](A a) { a.result() = a.call.round->heard(a.link(), place_of(a.second, "vectors")); });
  table.add("publish",
            [](A a) { a.with_vectors([&](const auto& list) { a.call.round->publish(list); }); });
}

}  // namespace

nb::dict compiled_offsets() {
  nb::dict offsets;
  offsets["whole"] = offsetof(CompiledCall, whole);
  offsets["number"] = offsetof(CompiledCall, number);
  offsets["dimension"] = offsetof(CompiledCall, dimension);
  offsets["degree"] = offsetof(CompiledCall, degree);
  offsets["link"] = offsetof(CompiledCall, link);
  offsets["stamp"] = offsetof(CompiledCall, stamp);
  offsets["vectors"] = offsetof(CompiledCall, vectors);
  return offsets;
}

nb::dict compiled_services() {
  ServiceTable table;
  add_knowledge(table);
  add_computing(table);
  add_messages(table);
  return table.addresses;
}

}  // namespace gossipsim::python
