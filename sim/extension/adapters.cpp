#include "sim/extension/adapters.hpp"

#include <set>
#include <stdexcept>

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
    own_keys.push_back(defaulted(parameter.name, shape::number({parameter.least, parameter.most}),
                                 Node::of_number(parameter.fallback).text, parameter.help));
  }
  return {name, help, std::move(own_keys)};
}

api::Values values_of(const std::vector<api::Parameter>& parameters,
                      const std::function<const Node&(const std::string&)>& node_named) {
  api::Values values;
  for (const api::Parameter& parameter : parameters)
    values[parameter.name] = node_named(parameter.name).number();
  return values;
}

}  // namespace gossipsim
