#include "sim/scenario/data.hpp"

#include "sim/scenario/data_file.hpp"
#include "sim/scenario/data_generators.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {
namespace {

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

Shape data_shape() {
  Shape choice = choice_of(data_generators(), "file");
  choice.variants.insert(choice.variants.begin(), data_file_declaration());
  return choice;
}

BuiltData build_data(const Node& data, Labels labels, const Streams& streams, Remarks& remarks) {
  return data.blamed_for([&]() -> BuiltData {
    if (data.type() == "file")
      return {std::make_shared<Dataset>(load_data_file(data, labels, remarks))};
    Rng rng = streams.open(Purpose::kData);
    GeneratedData drawn = entry_for(data_generators(), data).make(data, rng);
    if (labels == Labels::kTwoClasses && !drawn.truth.empty()) {
      throw InputError(
          data.type() +
          " has real-valued labels, and this problem needs two classes; sparse-text has them");
    }
    return {std::make_shared<Dataset>(std::move(drawn.data)), std::move(drawn.truth)};
  });
}

Shape split_shape() { return choice_of(split_types()); }

Split read_split(const Node& split) {
  return {entry_for(split_types(), split).kind, split.has("alpha") ? split["alpha"].number() : 1};
}

}  // namespace gossipsim
