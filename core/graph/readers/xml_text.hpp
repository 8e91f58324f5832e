#pragma once

#include <string>
#include <string_view>

namespace gossipsim {

/// Makes UTF-8 of text from pugixml, which encodes any number in a character reference. Two halves
/// of a UTF-16 pair, as Java writes an emoji, are joined; any other stray byte becomes U+FFFD.
std::string with_whole_characters(std::string_view text);

/// With XML's entities decoded, as GML needs; as it is if it holds markup.
std::string without_entities(std::string_view text);

}  // namespace gossipsim
