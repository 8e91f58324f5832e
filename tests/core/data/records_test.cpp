#include "core/text/records.hpp"

#include <string>

#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

// Each record as "line:cell/cell/", with a star after a quoted cell.
std::string spelled_records(const std::string& content, char delimiter) {
  const TextFile file{"t", content};
  std::string text;
  for (RecordCursor records(file, delimiter, "#"); records.next();) {
    text += std::to_string(records.line()) + ":";
    for (const Field& field : records.fields())
      text += std::string(field.text) + (field.quoted ? "*/" : "/");
  }
  return text;
}

TEST_CASE("records keep quoted delimiters, quotes and line breaks, and their line numbers") {
  CHECK(spelled_records("\"a,\"\"b\"\"\" , \"c\nd\"\"\"\n,,\n# e\n f ,,\"g\"h,", ',') ==
        "1:a,\"b\"*/c\nd\"*/5:f//\"g\"h//");
  CHECK(spelled_records("  a \t\"b c\"  \n\nd", kBlankRuns) == "1:a/b c*/3:d/");
  CHECK(spelled_records("sep=\t\n\ta\t\tb", '\t') == "2:/a//b/");
  CHECK_THROWS_WITH(spelled_records("a\n\"b\nc,\"d\"", ','), contains("t:2: a quote"));
}

TEST_CASE("the delimiter is the one that leaves numbers whole") {
  const auto [content, delimiter] = GENERATE(table<std::string, char>({
      {"1,5;2,5\n3;4,5\n", ';'},
      {"1,5 2,5\n3,5 4,5\n", kBlankRuns},
      {"1, 2\n3, 4\n", ','},
      {"1,\t2,\t3\n", ','},
      {"Room 1,Room 2\n", ','},
      {"a; title\n1,2\n3,4\n", ','},
      {"\"a;b\",c\n", ','},
      {"a b\tc\n", '\t'},
      {"sep=|\n1,2\n", '|'},
  }));
  CHECK(detect_delimiter({"t", content}) == delimiter);
}

TEST_CASE("a number has only the decimal mark that is asked for") {
  CHECK(parse_decimal("-1,5e1", ',') == -15.0);
  CHECK(!parse_decimal("1.5", ','));
  CHECK(!parse_decimal("1,5", '.'));
  CHECK(!parse_decimal("1,2,3", ','));
}

}  // namespace
}  // namespace gossipsim
