#include "sim/theory/jump.hpp"

#include <cstdint>
#include <iterator>
#include <optional>

#include "sim/theory/beyond_theory.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostCouplings = 20'000'000;

// An unknown of a form is an entry of the state, times the indicator of an event.
constexpr int kEntryBits = 32;
Events::Id event_in(std::uint64_t unknown) { return unknown >> kEntryBits; }
std::uint32_t entry_in(std::uint64_t unknown) { return static_cast<std::uint32_t>(unknown); }

}  // namespace

LinearHandlers::Entries ProbedNetwork::unknowns_of(AgentIndex agent) const {
  LinearHandlers::Entries entries;
  for (std::size_t entry = firsts[agent]; entry < firsts[agent + 1]; ++entry)
    entries.push_back(LinearForm::of(entry));
  return entries;
}

LinearForm Jump::only_if(Events::Id event, const LinearForm& form) {
  std::vector<LinearForm::Term> terms;
  for (const auto& [unknown, weight] : form.terms()) {
    if (const auto both = events_.both(event, event_in(unknown)))
      terms.push_back({(std::uint64_t{*both} << kEntryBits) | entry_in(unknown), weight});
  }
  return LinearForm(std::move(terms));
}

template <class Handler>
void Jump::run_if(Events::Id event, AgentIndex agent, Handler handler) {
  if (events_.chance(event) == 0) return;
  const auto [place, is_new] = touched_.try_emplace(agent);
  LinearHandlers::Entries& entries = place->second;
  if (is_new) entries = network_.unknowns_of(agent);
  LinearHandlers::Entries after = entries;
  for (LinearHandlers::Message& message : handler(after))
    in_flight_.emplace_back(event, std::move(message));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (after[i] != entries[i]) entries[i] += only_if(event, after[i] - entries[i]);
  }
}

void Jump::wake(AgentIndex agent, const std::vector<double>& chances) {
  const std::vector<Events::Id> choices = events_.draw(chances);
  for (std::uint32_t link = 0; link < choices.size(); ++link) {
    run_if(choices[link], agent, [&](LinearHandlers::Entries& entries) {
      return network_.handlers.wake(agent, link, entries);
    });
  }
}

void Jump::deliver_all() {
  for (; !in_flight_.empty(); in_flight_.pop_front()) {
    const Events::Id sent = in_flight_.front().first;
    const LinearHandlers::Message& message = in_flight_.front().second;
    const Events::Id kept = events_.draw({1 - network_.timing.loss(message.arc)})[0];
    run_if(events_.both(sent, kept).value_or(sent), network_.graph.target(message.arc),
           [&](LinearHandlers::Entries& entries) {
             return network_.handlers.receive(message, entries);
           });
  }
}

std::vector<Jump::Change> Jump::changes() const {
  std::vector<Change> changes;
  for (const auto& [agent, entries] : touched_) {
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const std::size_t row = network_.firsts[agent] + i;
      const LinearForm change = entries[i] - LinearForm::of(row);
      for (const auto& [unknown, weight] : change.terms()) {
        changes.push_back({event_in(unknown), static_cast<int>(row),
                           static_cast<int>(entry_in(unknown)), weight});
      }
    }
  }
  return changes;
}

void Jump::add_mean(double rate, std::vector<Eigen::Triplet<double>>& drift) const {
  for (const Change& change : changes())
    drift.emplace_back(change.row, change.column,
                       rate * events_.chance(change.event) * change.weight);
}

// With F the weights by event and by place in E, and M the events' moments, these are Fᵀ M F.
void Jump::add_couplings(double rate, LinearSystem& system) const {
  std::map<std::pair<int, int>, int> numbers;
  std::vector<std::pair<int, int>> places;
  std::vector<Eigen::Triplet<double>> weights;
  for (const Change& change : changes()) {
    if (system.is_in_ticks && change.event == Events::kCertain) continue;
    const auto [number, is_new] = numbers.try_emplace({change.row, change.column}, places.size());
    if (is_new) places.push_back(number->first);
    weights.emplace_back(change.event, number->second, change.weight);
  }
  const auto count = static_cast<Events::Id>(events_.size());
  LinearSystem::Sparse by_event(count, std::ssize(places));
  by_event.setFromTriplets(weights.begin(), weights.end());
  const LinearSystem::Sparse by_place = by_event.transpose();

  LinearSystem::Sparse moments(count, count);
  for (Events::Id b = 0; b < count; ++b) {
    moments.startVec(b);
    for (Events::Id a = 0; a < count; ++a) {
      if (events_.chance(a) == 0 || events_.chance(b) == 0) continue;
      const double excess = events_.lift(a, b) - (system.is_in_ticks ? 1 : 0);
      if (excess != 0) moments.insertBack(a, b) = events_.chance(a) * events_.chance(b) * excess;
    }
  }
  moments.finalize();

  // A place at a time, so that a hub is refused before it takes the memory.
  for (Eigen::Index place = 0; place < by_event.cols(); ++place) {
    const Eigen::SparseVector<double> column = by_event.col(place);
    const Eigen::SparseVector<double> with_events = moments * column;
    const Eigen::SparseVector<double> with_places = by_place * with_events;
    for (Eigen::SparseVector<double>::InnerIterator it(with_places); it && it.index() <= place;
         ++it) {
      if (it.value() == 0) continue;
      system.couplings.push_back({places[place].first, places[place].second,
                                  places[it.index()].first, places[it.index()].second,
                                  rate * it.value() / (it.index() == place ? 2 : 1)});
    }
    if (system.couplings.size() > kMostCouplings) throw BeyondTheory("agents with fewer links");
  }
}

}  // namespace gossipsim
