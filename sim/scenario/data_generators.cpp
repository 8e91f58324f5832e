#include "sim/scenario/data_generators.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace gossipsim {
namespace {

constexpr double kMaxGeneratedRows = 1e9;

Key features_key() {
  return required("features", shape::count(1, kMaxFeatures), "the number of features");
}
Key noise_key() {
  return defaulted("noise", shape::non_negative(), "0.05",
                   "the standard deviation of the labels' noise");
}

GeneratedData draw_signal(const Node& node, Rng& rng) {
  const std::size_t features = node["features"].count();
  const auto count_or = [&](const char* key, std::size_t divisor) {
    return node.has(key) ? node[key].count() : std::max<std::size_t>(features / divisor, 1);
  };
  const std::size_t nonzeros = count_or("nonzeros", 64);
  if (nonzeros > features)
    throw InputError(fmt::format("{} non-zeros do not fit in {} features", nonzeros, features));
  return sparse_signal(count_or("rows", 4), features, nonzeros, node["noise"].number(), rng);
}

GeneratedData draw_volume(const Node& node, Rng& rng) {
  return blocky_volume(node["rows"].count(), read_array_shape(node["shape"]),
                       node["blocks"].count(), node["noise"].number(), rng);
}

GeneratedData draw_text(const Node& node, Rng& rng) {
  return sparse_text(node["rows"].count(), node["features"].count(), node["density"].number(),
                     node["positive_share"].number(), rng);
}

GeneratedData draw_clusters(const Node& node, Rng& rng) {
  if (node["classes"].count() > node["rows"].count())
    throw InputError("there must be a row for each class");
  return clusters(node["rows"].count(), node["features"].count(), node["classes"].count(),
                  node["distance"].number(), rng);
}

}  // namespace

const std::vector<Recipe<GeneratedData(const Node&, Rng&)>>& data_generators() {
  static const std::vector<Recipe<GeneratedData(const Node&, Rng&)>> types{
      {{"sparse-signal",
        "noisy normal measurements of a sparse vector, as in Wen et al.",
        {features_key(),
         optional("rows", shape::count(1, kMaxGeneratedRows), "the measurements; else features/4"),
         optional("nonzeros", shape::count(0), "of the true vector; else features/64"),
         noise_key()}},
       draw_signal},
      {{"blocky-volume",
        "noisy normal measurements of an array with constant boxes in it",
        {required("shape", array_shape(), "the array's sizes"),
         required("rows", shape::count(1, kMaxGeneratedRows), "the measurements"),
         defaulted("blocks", shape::count(0, 1000), "4", "the number of boxes"), noise_key()}},
       draw_volume},
      {{"sparse-text",
        "two classes of sparse unit rows, like documents",
        {required("rows", shape::count(2, kMaxGeneratedRows), "the documents"), features_key(),
         defaulted("density", shape::number({0, 0.5, true}), "0.01",
                   "the share of entries that are not zero"),
         defaulted("positive_share", shape::number({0, 1, true}), "0.5",
                   "the share of rows labelled +1")}},
       draw_text},
      {{"clusters",
        "a cloud of standard normal points for each class",
        {required("rows", shape::count(2, kMaxGeneratedRows), "the points"), features_key(),
         defaulted("classes", shape::count(2, 1e5), "2", "the number of clouds"),
         defaulted("distance", shape::number({0, 1e100}), "4",
                   "about how far apart their centers are")}},
       draw_clusters},
  };
  return types;
}

Shape array_shape() { return shape::list(shape::count(1, kMaxFeatures), {1, 3}); }

std::vector<std::size_t> read_array_shape(const Node& shape) {
  std::vector<std::size_t> sizes;
  double cells = 1;
  for (const Node& size : shape.items)
    cells *= static_cast<double>(sizes.emplace_back(size.count()));
  if (cells > kMaxFeatures)
    throw InputError(
        fmt::format("a shape of {:.0f} cells is past the limit of {}", cells, kMaxFeatures));
  return sizes;
}

}  // namespace gossipsim
