// Where we keep storage of our own, times it against the library's on the same work.

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <utility>
#include <vector>

#include <Eigen/SparseCore>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/range/iterator_range.hpp>
#include <fmt/format.h>

#include "core/costs/loss_gradient.hpp"
#include "core/data/matrix.hpp"
#include "core/graph/generators.hpp"
#include "core/random/rng.hpp"

namespace {

using namespace gossipsim;

// The library's time over ours, as the median of pairs. Both must give the same number.
void compare(const char* work, auto ours, auto theirs) {
  const auto timed = [](auto action, double& result) {
    const auto began = std::chrono::steady_clock::now();
    result = action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  std::vector<double> ratios;
  for (int pair = 0; pair < 9; ++pair) {
    double own = 0;
    double other = 0;
    ratios.push_back(timed(theirs, other) / timed(ours, own));
    if (std::abs(own - other) > 1e-9 * std::abs(own))
      throw std::runtime_error("the results differ");
  }
  std::ranges::sort(ratios);
  fmt::print("{}: the library takes {:.2f} times as long ({:.2f} to {:.2f})\n", work, ratios[4],
             ratios.front(), ratios.back());
}

// What the engine needs of a graph: each agent's arcs in order, and each arc's reverse.
void compare_graphs(const char* work, const GraphDraft& draft) {
  using Stored =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                         boost::no_property, AgentIndex, ArcIndex>;
  const auto ours = [&] {
    Remarks remarks;
    const Graph graph(draft, remarks);
    double sum = 0;
    for (ArcIndex arc = 0; arc < graph.arcs(); arc += 7) sum += graph.reverse(arc);
    return sum;
  };
  const auto theirs = [&] {
    std::vector<std::pair<AgentIndex, AgentIndex>> arcs;
    arcs.reserve(2 * draft.edges.size());
    for (const Edge& edge : draft.edges)
      arcs.insert(arcs.end(), {{edge.a, edge.b}, {edge.b, edge.a}});
    // Boost sorts by source only, but stably: so building the transpose orders the targets too.
    const auto build = [&] {
      return Stored(boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(),
                    static_cast<AgentIndex>(draft.agents));
    };
    const Stored unordered = build();
    for (const auto arc : boost::make_iterator_range(edges(unordered)))
      arcs[arc.idx] = {target(arc, unordered), source(arc, unordered)};
    const Stored graph = build();
    // Arcs come in order of source, so those into an agent meet its own arcs in their order.
    std::vector<ArcIndex> next(draft.agents);
    for (AgentIndex v = 0; v < draft.agents; ++v) next[v] = out_edges(v, graph).first->idx;
    std::vector<ArcIndex> reverses(arcs.size());
    for (const auto arc : boost::make_iterator_range(edges(graph)))
      reverses[arc.idx] = next[target(arc, graph)]++;
    double sum = 0;
    for (std::size_t arc = 0; arc < arcs.size(); arc += 7) sum += reverses[arc];
    return sum;
  };
  compare(work, ours, theirs);
}

void compare_gradients(const char* work, Index rows, Index columns, double density) {
  Rng rng(1, 0, Purpose::kData);
  SparseRows entries;
  std::vector<Eigen::Triplet<double>> triplets;
  for (Index row = 0; row < rows; ++row) {
    for (auto column = static_cast<Index>(rng.geometric(density)); column < columns;
         column += 1 + static_cast<Index>(rng.geometric(density))) {
      entries.columns.push_back(column);
      triplets.emplace_back(row, column, entries.values.emplace_back(rng.normal()));
    }
    entries.starts.push_back(entries.values.size());
  }
  const Matrix matrix(std::move(entries), columns);
  Eigen::SparseMatrix<double, Eigen::RowMajor> sparse(rows, columns);
  sparse.setFromTriplets(triplets.begin(), triplets.end());
  const Vector labels = Vector::Ones(rows);
  const Vector x = Vector::LinSpaced(columns, -1, 1);
  Vector residual(rows);
  const auto repeated = [&](auto add_gradient) {
    return [&, add_gradient] {
      Vector sum = Vector::Zero(columns);
      for (std::size_t done = 0; done < 100'000'000; done += triplets.size()) add_gradient(sum);
      return sum.norm();
    };
  };
  compare(work, repeated([&](Vector& sum) {
            add_loss_gradient(Loss::kSquared, matrix, labels, x.data(), sum.data());
          }),
          repeated([&](Vector& sum) {
            residual.noalias() = sparse * x;
            residual -= labels;
            sum.noalias() += sparse.transpose() * residual;
          }));
}

}  // namespace

int main() try {
  Rng rng(1, 0, Purpose::kGraph);
  compare_graphs("Building a torus of a million", generate::torus(1000, 1000));
  compare_graphs("Building a scale-free graph of a million",
                 generate::scale_free(1'000'000, 2, rng));
  compare_gradients("A gradient on 100 rows of a1a's density", 100, 119, 0.12);
  compare_gradients("A gradient on data of RCV1's shape", 20'242, 47'236, 0.0016);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
