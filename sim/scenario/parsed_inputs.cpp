#include "sim/scenario/parsed_inputs.hpp"

#include <utility>

#include <fmt/format.h>

namespace gossipsim {
namespace {

thread_local ParsedInputs* current_inputs = nullptr;

}  // namespace

ParsedInputs::Scope::Scope(ParsedInputs& inputs) : outer_(std::exchange(current_inputs, &inputs)) {}

ParsedInputs::Scope::~Scope() { current_inputs = outer_; }

ParsedInputs* ParsedInputs::current() { return current_inputs; }

std::string file_name(const Node& path) { return path.text.substr(path.text.rfind('/') + 1); }

std::string input_key(const Node& path, const std::optional<ColumnChoice>& attribute) {
  return fmt::format("{}/{}{}", path.path, file_name(path),
                     attribute ? fmt::format("/{}/{}", attribute->number, attribute->name) : "");
}

}  // namespace gossipsim
