#pragma once
// Scenarios that have less than a given one.

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "sim/stress/lab.hpp"

namespace gossipsim::stress {

/// Entries of a list under `network` that make one fault: a message, or a failure and its repair.
struct ScriptedFault {
  std::string list;
  std::vector<std::size_t> places;
};
/// Failures before messages, and each in its order.
std::vector<ScriptedFault> scripted_faults(const Node& scenario);
Node without(Node scenario, std::span<const ScriptedFault> faults);

/// Each lacks one fault, scripted or random.
std::vector<Node> with_a_fault_less(const Node& scenario);
/// A reset counts as one with its crash.
std::size_t count_of_faults(const Node& scenario);
/// Each is on two agents, with no fault but one early message that is lost or late.
std::vector<Node> with_one_fateful_message(const Specimen& specimen, FaultKind kind);
/// Each has one setting in a plainer form, or at its default.
std::vector<Node> with_plainer_settings(const Specimen& specimen);
/// Each is on a path of two or three agents, with the same laws.
std::vector<Node> transplanted(const Specimen& specimen);
/// Each lacks some agents, or a link.
std::vector<Node> with_smaller_graphs(const Specimen& specimen);
/// In each the failures strike sooner, when there is more to spoil.
std::vector<Node> with_earlier_faults(const Specimen& specimen);
/// Each has one repair sooner.
std::vector<Node> with_shorter_outages(const Specimen& specimen);
/// Each has fewer digits in one scripted time or delay.
std::vector<Node> with_rounder_numbers(const Node& scenario);

}  // namespace gossipsim::stress
