#include "core/graph/readers/xml_text.hpp"

#include <cstddef>
#include <iterator>
#include <optional>

#include <boost/locale/utf.hpp>
#include <fmt/format.h>
#include <pugixml.hpp>

namespace gossipsim {
namespace {

namespace utf = boost::locale::utf;

constexpr std::size_t kSurrogateBytes = 3;

// The ten bits of the surrogate that starts the text, if its second byte is `kind` and four bits.
std::optional<utf::code_point> surrogate_bits(std::string_view text, unsigned kind) {
  if (text.size() < kSurrogateBytes || text[0] != '\xED' || (text[1] & 0xF0U) != kind)
    return std::nullopt;
  return (text[1] & 0x0FU) << 6 | (text[2] & 0x3FU);
}

utf::code_point take_character(std::string_view& text) {
  if (const auto high = surrogate_bits(text, 0xA0)) {
    if (const auto low = surrogate_bits(text.substr(kSurrogateBytes), 0xB0)) {
      text.remove_prefix(2 * kSurrogateBytes);
      return 0x10000 + (*high << 10 | *low);
    }
  }
  auto next = text.begin();
  const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
  const bool is_whole = code != utf::illegal && code != utf::incomplete;
  text.remove_prefix(is_whole ? next - text.begin() : 1);
  return is_whole ? code : 0xFFFD;
}

}  // namespace

std::string with_whole_characters(std::string_view text) {
  std::string whole;
  while (!text.empty())
    utf::utf_traits<char>::encode(take_character(text), std::back_inserter(whole));
  return whole;
}

std::string without_entities(std::string_view text) {
  pugi::xml_document document;
  const bool decoded = text.find('&') != std::string_view::npos &&
                       text.find('<') == std::string_view::npos &&
                       document.load_string(fmt::format("<a>{}</a>", text).c_str());
  return decoded ? with_whole_characters(document.first_child().text().get()) : std::string(text);
}

}  // namespace gossipsim
