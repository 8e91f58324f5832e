#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// `time id id`, `start end id id`, and `time CONN id id up|down`.
enum class ContactForm { kInstants, kIntervals, kSwitches };

/// "auto", and then the forms in their order.
inline std::vector<std::string> contact_format_names() {
  return {"auto", "instants", "intervals", "one"};
}

struct ContactColumns {
  ContactForm form;
  bool has_header = false;
  std::size_t time = 0;
  std::size_t end = 1;  ///< Only of intervals.
  std::size_t first = 1;
  std::size_t second = 2;
};

/// Goes by the header, or else by all the rows. Throws InputError where two forms fit.
ContactColumns find_contact_columns(const TextFile& file, std::string_view format,
                                    bool has_duration);

}  // namespace gossipsim
