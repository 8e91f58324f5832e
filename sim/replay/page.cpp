#include "sim/replay/page.hpp"

#include <fstream>
#include <iterator>
#include <string_view>

#include <fmt/format.h>

#include "core/text/file_bytes.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kDataTag = R"(<script type="application/json" id="replay-data">)";
constexpr std::string_view kGeneratorTag = R"(<meta name="generator" content="gossipsim">)";

// The file name in a line such as <script src="NAME"></script>.
std::string linked_name(std::string_view line, std::string_view start) {
  line.remove_prefix(start.size());
  return std::string(line.substr(0, line.find('"')));
}

// With no "<" left in it, no name or caption can close the script element.
std::string inert(const std::string& json) {
  std::string text;
  for (const char c : json) c == '<' ? text += "\\u003c" : text += c;
  return text;
}

}  // namespace

std::string build_page(const std::filesystem::path& web, const std::string& data) {
  constexpr std::string_view kStyle = R"(<link rel="stylesheet" href=")";
  constexpr std::string_view kScript = R"(<script src=")";
  Remarks none;
  const auto content = [&](const std::string& name) {
    return decode_text(name, read_bytes(web / name), none).content;
  };
  const std::string skeleton = content("page.html");
  std::string page;
  for (LineCursor lines(skeleton); lines.next();) {
    const std::string_view line = lines.text();
    if (line.starts_with(kStyle)) {
      page += fmt::format("<style>\n{}</style>\n", content(linked_name(line, kStyle)));
    } else if (line.starts_with(kScript)) {
      page += fmt::format("<script>\n{}</script>\n", content(linked_name(line, kScript)));
    } else {
      page += line.starts_with(kDataTag) ? fmt::format("{}{}</script>\n", kDataTag, inert(data))
                                         : fmt::format("{}\n", line);
    }
  }
  return page;
}

bool is_replay_page(const std::filesystem::path& file) {
  std::string head(2048, '\0');
  std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  return head.find(kGeneratorTag) != std::string::npos;
}

}  // namespace gossipsim
