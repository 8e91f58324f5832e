#include "sim/extension/adapters.hpp"

#include <set>
#include <stdexcept>
#include <utility>

#include "core/text/tokens.hpp"

namespace gossipsim {

Variant declare(const std::string& name, const std::string& help,
                const std::vector<api::Parameter>& parameters, std::vector<Key> own_keys) {
  if (name.empty() || name != to_lower(name))
    throw std::invalid_argument("a type's name must be in lower case; got " + quote(name));
  std::set<std::string> taken{"", "type", "label", "reference"};
  for (const Key& key : own_keys) taken.insert(key.name);
  for (const api::Parameter& parameter : parameters) {
    if (!taken.insert(parameter.name).second || parameter.name.find('.') != std::string::npos) {
      throw std::invalid_argument(name + " cannot have a parameter named " + quote(parameter.name));
    }
    const Shape number = shape::number({parameter.least, parameter.most});
    own_keys.push_back(parameter.automatic
                           ? defaulted(parameter.name,
                                       shape::either({number, shape::word({"auto"})}), "auto",
                                       parameter.help)
                           : defaulted(parameter.name, number,
                                       Node::of_number(parameter.fallback).text, parameter.help));
  }
  return {name, help, std::move(own_keys)};
}

void refuse_automatic(const std::vector<api::Parameter>& parameters) {
  for (const api::Parameter& parameter : parameters) {
    if (parameter.automatic)
      throw std::invalid_argument("only a protocol's parameter can be auto, not " + parameter.name);
  }
}

api::Values values_in(const Node& node, const std::vector<api::Parameter>& parameters) {
  api::Values values;
  for (const api::Parameter& parameter : parameters)
    values[parameter.name] = node[parameter.name].number();
  return values;
}

Additions adapt(const api::Extensions& extensions) {
  Additions additions;
  for (const api::ProtocolType& type : extensions.protocols)
    additions.algorithms.push_back(adapt(type));
  for (const api::ProblemType& type : extensions.problems)
    additions.problems.push_back(adapt(type));
  for (const api::ModelType& type : extensions.models) additions.problems.push_back(adapt(type));
  for (const api::PenaltyType& type : extensions.penalties)
    additions.penalties.push_back(adapt(type));
  for (const api::MeasureType& type : extensions.measures)
    additions.measures.push_back(adapt(type, {}));
  return additions;
}

}  // namespace gossipsim
