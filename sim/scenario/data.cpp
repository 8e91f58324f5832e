#include "sim/scenario/data.hpp"

#include "sim/scenario/data_file.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {
namespace {

const auto& data_types() {
  static const std::vector<Recipe<Dataset(const Node&, Labels, Rng&, Remarks&)>> types{
      {data_file_declaration(), load_data_file},
  };
  return types;
}

struct SplitType {
  Variant declaration;
  Split::Kind kind;
};

const std::vector<SplitType>& split_types() {
  static const std::vector<SplitType> types{
      {{"contiguous", "blocks of rows, in order"}, Split::Kind::kContiguous},
      {{"shuffled", "blocks of rows in random order"}, Split::Kind::kShuffled},
      {{"by-label", "blocks of rows sorted by label"}, Split::Kind::kByLabel},
      {{"dirichlet",
        "each class dealt in Dirichlet shares",
        {required("alpha", shape::positive(), "the smaller, the more uneven")}},
       Split::Kind::kDirichlet},
  };
  return types;
}

}  // namespace

Shape data_shape() { return choice_of(data_types(), "file"); }

Dataset build_dataset(const Node& data, Labels labels, const Streams& streams, Remarks& remarks) {
  Rng rng = streams.open(Purpose::kData);
  return data.blamed_for(
      [&] { return entry_for(data_types(), data).make(data, labels, rng, remarks); });
}

Shape split_shape() { return choice_of(split_types()); }

Split read_split(const Node& split) {
  return {entry_for(split_types(), split).kind, split.has("alpha") ? split["alpha"].number() : 1};
}

}  // namespace gossipsim
