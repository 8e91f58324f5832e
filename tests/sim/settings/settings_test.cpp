#include <string>
#include <vector>

#include "sim/settings/assignment.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

Node parse(const std::string& text) { return parse_yaml({"s.yaml", text}); }

std::string resolved(const std::string& text, const std::vector<std::string>& sets = {}) {
  const Shape step = shape::choice(
      {{"walk",
        "",
        {optional("label", shape::text(), ""), defaulted("pace", shape::positive(), "1", "")}},
       {"rest"}});
  const Shape shape = shape::record(
      {optional("count", shape::count(1), ""), optional("share", shape::probability(), ""),
       optional("name", shape::text(), ""), optional("steps", shape::list(step), "")});
  Node node = parse(text);
  for (const std::string& option : sets) apply_set_option(node, option);
  return to_inline_yaml(resolve(node, shape, "."));
}

TEST_CASE("numbers are read as people mean them") {
  CHECK(resolved("count: 1e6") == "{count: 1000000}");
  CHECK(resolved("count: 010") == "{count: 10}");
  CHECK(resolved("share: .5") == "{share: 0.5}");
  CHECK(resolved("share: 1e-12") == "{share: 1.0e-12}");
  CHECK_THROWS_WITH(resolved("count: 1.5"),
                    "s.yaml:1:1: count: must be a whole number of at least 1; got 1.5");
  CHECK_THROWS_WITH(resolved("share: .nan"), contains("must be a number from 0 to 1"));
  CHECK_THROWS_WITH(resolved("share: 0,5"), contains("write decimals with a point"));
  CHECK_THROWS_WITH(resolved("{share: 0,5}"), contains("write decimals with a point"));
  CHECK_THROWS_WITH(resolved("share: '0.5'"), contains("without quotes"));
}

TEST_CASE("choices take a bare name in any letter case, and their defaults") {
  CHECK(resolved("steps: [Walk, {type: REST}]") ==
        "{steps: [{type: walk, pace: 1}, {type: rest}]}");
  CHECK_THROWS_WITH(resolved("steps: [wakl]"), contains("did you mean \"walk\"?"));
  CHECK_THROWS_WITH(resolved("steps:\n- type: rest\n  pace: 2"),
                    contains("s.yaml:3:3: steps.0.pace: unknown key"));
}

TEST_CASE("anchors and merges expand, and a map's own keys win") {
  CHECK(resolved("steps: [&a {type: walk, pace: 2, label: x}, {pace: 3, <<: *a}]") ==
        "{steps: [{type: walk, label: x, pace: 2}, {type: walk, label: x, pace: 3}]}");
  CHECK_THROWS_WITH(parse("a: &a [*a]"), contains("its own anchor"));
}

TEST_CASE("what yaml-cpp would pass over is refused") {
  CHECK_THROWS_WITH(parse("a: 1\nb: 2\na: 3"),
                    contains("s.yaml:3:1: repeated key \"a\"; it is already on line 1"));
  CHECK_THROWS_WITH(parse("a: 1\n---\nb: 2"), contains("second YAML document"));
  CHECK_THROWS_WITH(parse("a:\n\tb: 1"), contains("s.yaml:2: this line is indented with a tab"));
  CHECK_THROWS_WITH(parse("a: !include b"), contains("tag"));
  CHECK_THROWS_WITH(parse("{a: 1},"), contains("not valid YAML"));
  CHECK(resolved("---\ncount: 2\n---\n") == "{count: 2}");
  CHECK(resolved("{\n\t\"count\": 2\n}") == "{count: 2}");
}

TEST_CASE("nesting and alias expansion are limited") {
  CHECK_THROWS_WITH(parse(std::string(100, '[') + std::string(100, ']')), contains("nesting"));
  std::string text = "a0: &a0 [" + std::string(1 << 20, 'x') + "]\n";
  for (int i = 1; i < 12; ++i) {
    const std::string earlier = "*a" + std::to_string(i - 1);
    text.append("a" + std::to_string(i))
        .append(": &a" + std::to_string(i))
        .append(" [" + earlier)
        .append(", " + earlier)
        .append("]\n");
  }
  CHECK_THROWS_WITH(parse(text), contains("aliases expand past the limit"));
}

TEST_CASE("--set finds items by index or label, and null removes a key") {
  const std::string text = "count: 2\nsteps: [walk, {type: walk, label: pace 0.5}]";
  CHECK(resolved(text, {"steps.walk.pace=4", "steps.pace 0.5.pace=0.5", "count=null"}) ==
        "{steps: [{type: walk, pace: 4}, {type: walk, label: pace 0.5, pace: 0.5}]}");
  CHECK_THAT(resolved(text, {"steps.1=rest"}), contains("{type: rest}"));
  CHECK_THROWS_WITH(resolved(text, {"steps.2.pace=1"}), contains("has no item \"2\""));
  CHECK_THROWS_WITH(resolved(text, {"shar=1"}), contains("--set shar=1: shar: unknown key"));
  CHECK_THROWS_WITH(resolved(text, {"shar=null"}), contains("unknown key"));
  CHECK_THROWS_WITH(resolved(text, {"count"}), contains("expected path.to.key=VALUE"));
}

TEST_CASE("text survives being written and read again") {
  for (const char* text :
       {"007", "true", "null", "a: b", "#x", "two\nlines", " padded ", "é, [x]", "~", "<<"}) {
    Node map = Node::empty_map();
    map.set(text, Node::of_text(text));
    CHECK(parse(to_yaml(map))[text].text == text);
  }
}

}  // namespace
}  // namespace gossipsim
