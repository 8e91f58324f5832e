#include "core/data/generated_data.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <numeric>
#include <span>
#include <utility>

#include "core/data/matrix.hpp"
#include "core/random/alias_table.hpp"
#include "core/random/batch.hpp"
#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

void check_entries(double entries, double bytes_each) {
  check_memory(entries * bytes_each, "this generated data set");
}

GeneratedData observe(std::vector<double> truth, std::size_t rows, double entry_size, double noise,
                      Rng& rng) {
  std::vector<double> entries;
  resize_large(entries, rows * truth.size());
  Batch normals;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (k % kBatchSize == 0) fill_normal(normals, rng);
    entries[k] = entry_size * normals[k % kBatchSize];
  }
  Dataset data{std::make_shared<Matrix>(rows, std::ssize(truth), std::move(entries))};
  for (Index row = 0; row < data.matrix->rows(); ++row) {
    data.labels.push_back(data.matrix->dot(row, truth.data()) + noise * rng.normal());
  }
  return {std::move(data), std::move(truth)};
}

// Each side of the box is between a fifth and a half of the array's.
void paint_box(std::vector<double>& cells, const std::vector<std::size_t>& shape, double value,
               Rng& rng) {
  std::vector<std::size_t> inside{0};
  for (const std::size_t side : shape) {
    const auto length =
        static_cast<std::size_t>(std::ceil(rng.uniform(0.2, 0.5) * static_cast<double>(side)));
    const std::size_t start = rng.below(side - length + 1);
    std::vector<std::size_t> extended;
    for (const std::size_t outer : inside) {
      for (std::size_t k = start; k < start + length; ++k) extended.push_back(outer * side + k);
    }
    inside = std::move(extended);
  }
  for (const std::size_t cell : inside) cells[cell] = value;
}

// Appends a row of `length` different words, weighted by their rarity.
void add_document(SparseRows& text, std::size_t length, const std::vector<AliasEntry>& zipf,
                  std::vector<bool>& used, Rng& rng) {
  const auto first = static_cast<std::ptrdiff_t>(text.columns.size());
  for (std::size_t taken = 0; taken < length;) {
    const std::uint32_t word = draw_index(zipf, rng);
    if (used[word]) continue;
    used[word] = true;
    text.columns.push_back(word);
    ++taken;
  }
  std::sort(text.columns.begin() + first, text.columns.end());
  double squares = 0;
  for (const std::uint32_t word : std::span(text.columns).subspan(first)) {
    used[word] = false;
    const double weight = text.values.emplace_back(rng.uniform(1, 2) * std::log(word + 2.0));
    squares += weight * weight;
  }
  for (double& weight : std::span(text.values).subspan(first)) weight /= std::sqrt(squares);
  text.starts.push_back(text.values.size());
}

}  // namespace

GeneratedData sparse_signal(std::size_t rows, std::size_t features, std::size_t nonzeros,
                            double noise, Rng& rng) {
  check_entries(static_cast<double>(rows) * static_cast<double>(features), sizeof(double));
  std::vector<double> truth(features);
  for (double& entry : std::span(truth).first(nonzeros)) entry = rng.uniform(-2, 2);
  rng.shuffle(truth);
  return observe(std::move(truth), rows, 1, noise, rng);
}

GeneratedData blocky_volume(std::size_t rows, const std::vector<std::size_t>& shape,
                            std::size_t blocks, double noise, Rng& rng) {
  const double cells = std::accumulate(shape.begin(), shape.end(), 1.0, std::multiplies<>());
  check_entries(static_cast<double>(rows) * cells, sizeof(double));
  std::vector<double> truth(static_cast<std::size_t>(cells));
  for (std::size_t block = 0; block < blocks; ++block) {
    const double value = (block % 2 == 0 ? 1 : -1) * rng.uniform(0.5, 1.5);
    paint_box(truth, shape, value, rng);
  }
  return observe(std::move(truth), rows, 1 / std::sqrt(rows), noise, rng);
}

GeneratedData sparse_text(std::size_t rows, std::size_t features, double density,
                          double positive_share, Rng& rng) {
  const double mean_length = density * static_cast<double>(features);
  const double entries = static_cast<double>(rows) * (mean_length + 1);
  check_entries(entries, 24);
  std::vector<double> frequencies(features);
  std::vector<double> meanings(features);
  for (std::size_t word = 0; word < features; ++word) {
    frequencies[word] = 1 / (static_cast<double>(word) + 10);
    meanings[word] = rng.normal() * std::sqrt(frequencies[word]);  // Common words carry the topic.
  }
  const std::vector<AliasEntry> zipf = make_alias_table(frequencies);
  std::vector<bool> used(features);
  SparseRows text;
  text.columns.reserve(static_cast<std::size_t>(1.02 * entries));
  text.values.reserve(text.columns.capacity());
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t length = std::llround(mean_length * rng.uniform(0.5, 1.5));
    add_document(text, std::clamp<std::size_t>(length, 1, features), zipf, used, rng);
  }

  Dataset data{std::make_shared<Matrix>(std::move(text), features), std::vector<double>(rows, -1)};
  Vector scores(rows);
  for (Index row = 0; row < scores.size(); ++row)
    scores[row] = data.matrix->dot(row, meanings.data());
  const double spread = std::sqrt((scores.array() - scores.mean()).square().mean());
  for (double& score : scores) score += 0.2 * spread * rng.normal();
  const auto ranking = order_by(scores, [](double score) { return -score; });
  const auto positives = std::clamp<std::size_t>(
      std::llround(positive_share * static_cast<double>(rows)), 1, rows - 1);
  for (const std::size_t row : std::span(ranking).first(positives)) data.labels[row] = 1;
  return {std::move(data)};
}

GeneratedData clusters(std::size_t rows, std::size_t features, std::size_t classes, double distance,
                       Rng& rng) {
  check_entries(static_cast<double>(rows + classes) * static_cast<double>(features),
                sizeof(double));
  std::vector<double> centers(classes * features);
  for (double& entry : centers)
    entry = distance / std::sqrt(2 * static_cast<double>(features)) * rng.normal();
  std::vector<double> entries(rows * features);
  for (std::size_t k = 0; k < entries.size(); ++k)
    entries[k] = centers[k % centers.size()] + rng.normal();
  Dataset data{.matrix = std::make_shared<Matrix>(rows, features, std::move(entries)),
               .outputs = classes};
  for (std::size_t row = 0; row < rows; ++row)
    data.labels.push_back(static_cast<double>(row % classes));
  return {std::move(data)};
}

}  // namespace gossipsim
