#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "core/data/libsvm.hpp"
#include "core/data/matrix.hpp"
#include "core/data/split.hpp"
#include "core/support/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistics.hpp"

namespace gossipsim {
namespace {

using Table = std::vector<std::vector<double>>;

Dataset read(const std::string& content) {
  Remarks remarks;
  return read_libsvm({"d.txt", content}, remarks);
}

Table cells(const Matrix& a) {
  Table rows(a.rows(), std::vector<double>(a.columns()));
  for (Index row = 0; row < a.rows(); ++row) a.add_row(row, 1, rows[row].data());
  return rows;
}

Shares deal(const std::vector<double>& labels, std::size_t agents, Split split) {
  Rng rng(1, 0, Purpose::kSplit);
  return deal_rows(labels, agents, split, rng);
}

TEST_CASE("LIBSVM rows may be unsorted, commented, empty or carry a qid") {
  Remarks remarks;
  const Dataset data = read_libsvm(
      {"d.txt", "# top\n+1 3:2 1:-.5 # 9:9\n\n2.000000  qid:7\t2:1e2 4:0 \n-1"}, remarks);
  CHECK(data.labels == std::vector<double>{1, 2, -1});
  CHECK(cells(*data.matrix) == Table{{-0.5, 0, 2, 0}, {0, 100, 0, 0}, {0, 0, 0, 0}});
  CHECK(data.nonzeros() == 3);
  REQUIRE(remarks.notes.size() == 1);
  CHECK_THAT(remarks.notes[0], contains("qid"));
}

TEST_CASE("one index 0 makes the whole file count from 0") {
  CHECK(cells(*read("1 1:5\n1 0:7").matrix) == Table{{0, 5}, {7, 0}});
}

TEST_CASE("a bad LIBSVM row is refused with its line and cause") {
  const auto [row, cause] = GENERATE(table<std::string, std::string>({
      {"1 2:1 1:1 2:0", "index 2 is repeated"},
      {"1 1:nan", "missing: drop"},
      {"1 1:1e999", "finite"},
      {"1 1:", "missing: drop"},
      {"1 1:0,5", "finite"},
      {"inf 1:1", "label"},
      {"1,2 1:1", "label"},
      {"1:1 2:1", "label"},
      {"1 0.5", "index:value"},
      {"1 -1:1", "whole number"},
      {"1 1.5:1", "whole number"},
      {"1 4000000000:1", "limit"},
      {"1 99999999999999999999:1", "limit"},
      {"1 qid:x 1:1", "qid"},
  }));
  CHECK_THROWS_WITH(read("1 1:1\n\n" + row), contains("d.txt:3: ") && contains(cause));
}

TEST_CASE("a file without rows or features is refused") {
  CHECK_THROWS_AS(read("# nothing\n"), InputError);
  CHECK_THROWS_WITH(read("1\n2\n"), contains("no row has a feature"));
}

TEST_CASE("selected dense rows share storage, and sparse ones drop empty columns") {
  const std::vector<std::uint32_t> rows{2, 0};
  const Dataset dense = read("1 1:1 2:2\n1 1:3 2:4\n1 1:5 2:6");
  REQUIRE(dense.matrix->is_dense());
  const Submatrix view = dense.matrix->select(rows);
  CHECK(cells(view.matrix) == Table{{5, 6}, {1, 2}});
  CHECK(view.matrix.dense_row(0).data() == dense.matrix->dense_row(2).data());

  const Dataset sparse = read("1 50:1\n1 7:3\n1 9:5 50:6");
  REQUIRE(!sparse.matrix->is_dense());
  const Submatrix part = sparse.matrix->select(rows);
  CHECK(part.columns == std::vector<std::uint32_t>{8, 49});
  CHECK(cells(part.matrix) == Table{{5, 6}, {0, 1}});
}

TEST_CASE("even splits give the first agents the spare rows") {
  const std::vector<double> labels{1, -1, 1, -1, -1};
  CHECK(deal(labels, 3, {Split::Kind::kContiguous}) == Shares{{0, 1}, {2, 3}, {4}});
  CHECK(deal(labels, 2, {Split::Kind::kByLabel}) == Shares{{1, 3, 4}, {0, 2}});
  CHECK(deal({1, 1}, 3, {Split::Kind::kContiguous}) == Shares{{0}, {1}, {}});
}

TEST_CASE("random splits deal every row once") {
  const Split split = GENERATE(Split{Split::Kind::kShuffled}, Split{Split::Kind::kDirichlet, 1e-9},
                               Split{Split::Kind::kDirichlet, 1e300});
  std::vector<double> labels(60, 1);
  std::fill_n(labels.begin(), 25, -1);
  std::vector<std::uint32_t> dealt;
  for (const auto& rows : deal(labels, GENERATE(1, 7, 100), split)) {
    dealt.insert(dealt.end(), rows.begin(), rows.end());
  }
  std::vector<std::uint32_t> all(labels.size());
  std::iota(all.begin(), all.end(), 0U);
  CHECK(dealt != all);
  std::sort(dealt.begin(), dealt.end());
  CHECK(dealt == all);
}

TEST_CASE("Dirichlet shares have the distribution's variance") {
  const double alpha = GENERATE(0.1, 1.0, 10.0);
  const std::vector<double> labels(400, 1);
  Rng rng(2, 0, Purpose::kSplit);
  std::vector<double> variances(2000);
  for (double& variance : variances) {
    for (const auto& rows : deal_rows(labels, 4, {Split::Kind::kDirichlet, alpha}, rng)) {
      variance += std::pow(static_cast<double>(rows.size()) / 400 - 0.25, 2) / 4;
    }
  }
  CHECK(testing::z_score(variances, 0.25 * 0.75 / (4 * alpha + 1)) < 4);
}

}  // namespace
}  // namespace gossipsim
