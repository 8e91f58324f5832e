#include "sim/measures/row_scores.hpp"

#include <algorithm>
#include <cmath>

#include "core/problems/neural.hpp"

namespace gossipsim {
namespace {

constexpr double kLeastBlocks = 8;
constexpr double kLeastRowsOfABlock = 32;  // Fewer would upset a model's batch statistics.

class Scoring {
 public:
  Scoring(const ScoredRows& rows, bool on_test_rows, const Reading& reading)
      : rows_(rows),
        on_test_rows_(on_test_rows),
        reading_(reading),
        x_(reading.mean.size()),
        count_(on_test_rows || !rows.may_estimate ? rows.test : reading.problem->all_rows()),
        models_(do_all_agree() ? 1 : reading.process.estimates()) {}

  double of(double TestScore::*part) {
    if (!rows_.may_estimate) return kept(kInfinity).*part;
    if (reading_.limit == kInfinity) return kept(affordable_rows()).*part;
    // A small draw mostly shows that a target is still far off. Each check draws anew, so a rare
    // mistake costs only that one.
    constexpr double kStandardErrors = 3.5;
    const double sign = part == &TestScore::loss ? 1 : -1;
    for (double size = kLeastBlocks * kLeastRowsOfABlock; 3 * size <= all_rows(); size *= 3) {
      reading_.rows_scored += size;
      const std::vector<TestScore> blocks = drawn(size, reading_.process.counters().updates + 1);
      const double mean = mean_of(blocks).*part;
      const auto count = static_cast<double>(blocks.size());
      double variance = 0;
      for (const TestScore& block : blocks)
        variance += std::pow(block.*part - mean, 2) / count / (count - 1);
      if (!(sign * (mean - reading_.limit) <= kStandardErrors * std::sqrt(variance))) return mean;
    }
    reading_.rows_scored += all_rows();
    return kept(kInfinity).*part;
  }

 private:
  bool do_all_agree() {
    std::vector<double> other(x_.size());
    reading_.process.copy_estimates(0, x_);
    for (AgentIndex agent = 1; agent < reading_.process.estimates(); ++agent) {
      reading_.process.copy_estimates(agent, other);
      if (other != x_) return false;
    }
    return true;
  }

  double all_rows() const { return static_cast<double>(models_) * static_cast<double>(count_); }

  // In doublings, so that most samples of a run read the same rows.
  double affordable_rows() const {
    double size = few_rows(x_.size());
    while (2 * size <= reading_.affordable_rows && 2 * size < all_rows()) size *= 2;
    return 2 * size < all_rows() ? size : kInfinity;
  }

  TestScore kept(double size) {
    const auto [found, is_new] = reading_.scores.try_emplace({on_test_rows_, size});
    if (is_new) found->second = mean_of(size == kInfinity ? on_all_rows() : drawn(size, 0));
    return found->second;
  }

  std::vector<TestScore> on_all_rows() {
    std::vector<TestScore> scores;
    for (AgentIndex agent = 0; agent < reading_.process.estimates(); ++agent)
      scores.push_back(agent < models_ ? score(agent, {}) : scores[0]);
    return scores;
  }

  // Each block is one model on rows of its own. If not every agent gets one, they are spread
  // evenly.
  std::vector<TestScore> drawn(double size, std::uint64_t draw) {
    const auto models = static_cast<double>(models_);
    const auto blocks = static_cast<std::size_t>(
        std::min(models * std::ceil(kLeastBlocks / models), size / kLeastRowsOfABlock));
    std::vector<TestScore> scores;
    for (std::size_t block = 0; block < blocks; ++block) {
      scores.push_back(
          score((block * models_ / blocks + draw) % models_,
                some_rows(count_, static_cast<std::size_t>(size) / blocks, draw << 20U ^ block)));
    }
    return scores;
  }

  TestScore score(AgentIndex agent, std::span<const std::uint32_t> places) {
    reading_.process.copy_estimates(agent, x_);
    return rows_.score(reading_, on_test_rows_, x_, places);
  }

  static TestScore mean_of(const std::vector<TestScore>& scores) {
    TestScore sum;
    for (const TestScore& one : scores) sum = {sum.loss + one.loss, sum.accuracy + one.accuracy};
    const auto count = static_cast<double>(scores.size());
    return {sum.loss / count, sum.accuracy / count};
  }

  const ScoredRows& rows_;
  bool on_test_rows_;
  const Reading& reading_;
  std::vector<double> x_;
  std::size_t count_;   // Of the rows, for estimates.
  std::size_t models_;  // 1 if all agents have the same.
};

}  // namespace

double few_rows(std::size_t dimension) {
  return std::max(512.0, std::floor(1e7 / static_cast<double>(dimension)));
}

void add_row_measures(const ScoredRows& rows, std::vector<Measure>& measures) {
  const auto add = [&](const char* name, bool on_test_rows, double TestScore::*part) {
    const auto of = [=](const Reading& at) { return Scoring(rows, on_test_rows, at).of(part); };
    measures.push_back(
        {.column = known_column(name), .of = of, .may_be_estimated = rows.may_estimate});
  };
  add("train_loss", false, &TestScore::loss);
  if (rows.test > 0) add("test_loss", true, &TestScore::loss);
  if (rows.test > 0 && rows.has_accuracy) add("test_accuracy", true, &TestScore::accuracy);
}

}  // namespace gossipsim
