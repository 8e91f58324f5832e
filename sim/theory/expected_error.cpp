// On quadratics without delay, each outcome of a wake-up is a linear map of the state's offset from
// a fixed point.

#include "sim/theory/expected_error.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>

#include <Eigen/Cholesky>
#include <fmt/format.h>

#include "core/problems/quadratic.hpp"
#include "sim/engine/neighbor_picker.hpp"
#include "sim/theory/jump_process.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostLinks = 1000;

bool is_instant(const DelayLaw& delay) { return delay.mean == 0; }

// The chance of loss on each arc.
std::vector<double> losses_of(const Model& model) {
  std::vector<double> losses(model.graph->arcs(), model.network.law.loss.probability);
  for (const LinkOverride& link : model.network.overrides) {
    if (link.loss)
      losses[link.arc] = losses[model.graph->reverse(link.arc)] = link.loss->probability;
  }
  return losses;
}

// Adds both outcomes of each delivered request: its reply is lost, or arrives. `receiving(arc)` is
// the change at the far end of an arc. Returns the rate of delivered requests to each agent.
std::vector<double> add_exchanges(JumpProcess& process, const Model& model,
                                  const std::function<JumpProcess::Change(ArcIndex)>& receiving) {
  const Graph& graph = *model.graph;
  const std::vector<double> losses = losses_of(model);
  std::vector<double> asked(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    ArcIndex arc = graph.first_arc(agent);
    for (const double share : selection_shares(graph, model.network.selection, agent)) {
      const double delivered = model.network.clocks.rate(agent) * share * (1 - losses[arc]);
      asked[graph.target(arc)] += delivered;
      if (losses[arc] > 0) process.jumps.push_back({delivered * losses[arc], {receiving(arc)}});
      process.jumps.push_back(
          {delivered * (1 - losses[arc]), {receiving(arc), receiving(graph.reverse(arc))}});
      ++arc;
    }
  }
  return asked;
}

// A row c_v − x* for each agent.
Eigen::MatrixXd center_offsets(const QuadraticProblem& problem, const Optimum& optimum) {
  Eigen::MatrixXd offsets(problem.agents(), problem.dimension());
  for (Eigen::Index v = 0; v < offsets.rows(); ++v) {
    for (Eigen::Index j = 0; j < offsets.cols(); ++j)
      offsets(v, j) = problem.centers()[v * offsets.cols() + j] - optimum.x[j];
  }
  return offsets;
}

JumpProcess averaging_process(const Model& model, const QuadraticProblem& problem,
                              const Optimum& optimum, double gain) {
  const Graph& graph = *model.graph;
  JumpProcess process{center_offsets(problem, optimum)};
  add_exchanges(process, model, [&](ArcIndex arc) {
    return JumpProcess::Change{graph.target(arc),
                               {{graph.source(arc), gain}, {graph.target(arc), -gain}}};
  });
  for (AgentIndex v = 0; v < graph.agents(); ++v)
    process.readings.push_back({{v, 1}, kInfinity, process.start.row(v).squaredNorm()});
  // Without loss the offsets keep their sum of zero.
  if (std::ranges::max(losses_of(model)) == 0)
    process.remove_idle_part = [](Eigen::Ref<Eigen::VectorXd> x) { x.array() -= x.mean(); };
  return process;
}

// Finds the least flow on the arcs that has given net outflows.
class FlowSolver {
 public:
  explicit FlowSolver(const Graph& graph) : graph_(graph) {
    Eigen::MatrixXd laplacian =
        Eigen::MatrixXd::Ones(graph.agents(), graph.agents());  // The ones make it invertible.
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
      laplacian(graph.source(arc), graph.source(arc)) += 1;
      laplacian(graph.source(arc), graph.target(arc)) -= 1;
    }
    factor_.compute(laplacian);
  }

  Eigen::VectorXd flow(const Eigen::VectorXd& outflows) const {
    const Eigen::VectorXd potential = factor_.solve(outflows);
    Eigen::VectorXd flow(graph_.arcs());
    for (ArcIndex arc = 0; arc < graph_.arcs(); ++arc)
      flow[arc] = potential[graph_.source(arc)] - potential[graph_.target(arc)];
    return flow;
  }

  // A circulation in u changes no x and no offer.
  void remove_circulation(Eigen::Ref<Eigen::VectorXd> u) const {
    Eigen::VectorXd outflows = Eigen::VectorXd::Zero(graph_.agents());
    const Eigen::VectorXd given = u;
    for (ArcIndex arc = 0; arc < graph_.arcs(); ++arc) {
      u[arc] = (given[arc] + given[graph_.reverse(arc)]) / 2;
      outflows[graph_.source(arc)] += given[arc] - u[arc];
    }
    u += flow(outflows);
  }

 private:
  const Graph& graph_;
  Eigen::LDLT<Eigen::MatrixXd> factor_;
};

// The state is u, about the fixed point ρ x* − λ, where the flow λ leaves v at a_v (c_v − x*). Each
// x_v is a reading of Σ_w u_vw, taken whenever v makes an offer.
JumpProcess admm_process(const Model& model, const QuadraticProblem& problem,
                         const Optimum& optimum, double rho, double relaxation) {
  const Graph& graph = *model.graph;
  const FlowSolver flows(graph);
  const Eigen::Map<const Eigen::VectorXd> curvatures(problem.curvatures().data(),
                                                     std::ssize(problem.curvatures()));
  const Eigen::MatrixXd offsets = center_offsets(problem, optimum);
  JumpProcess process{Eigen::MatrixXd(graph.arcs(), offsets.cols())};
  double first_square = 0;
  for (Eigen::Index j = 0; j < offsets.cols(); ++j) {
    process.start.col(j) =
        flows.flow(curvatures.cwiseProduct(offsets.col(j))).array() - rho * optimum.x[j];
    first_square += optimum.x[j] * optimum.x[j];
  }
  const auto x_of = [&](AgentIndex v, double factor) {
    return JumpProcess::Term{static_cast<Eigen::Index>(graph.arcs() + v),
                             factor / (curvatures[v] + rho * graph.degree(v))};
  };
  const std::vector<double> asked = add_exchanges(process, model, [&](ArcIndex arc) {
    return JumpProcess::Change{graph.reverse(arc),
                               {x_of(graph.source(arc), 2 * rho * relaxation),
                                {arc, -relaxation},
                                {graph.reverse(arc), -relaxation}}};
  });
  for (AgentIndex v = 0; v < graph.agents(); ++v) {
    process.sums.push_back({graph.first_arc(v), graph.degree(v)});
    process.readings.push_back({x_of(v, 1), model.network.clocks.rate(v) + asked[v], first_square});
  }
  process.remove_idle_part = [flows](const Eigen::Ref<Eigen::VectorXd>& u) {
    flows.remove_circulation(u);
  };
  return process;
}

}  // namespace

std::vector<std::string> unmet_conditions(const Experiment& experiment,
                                          const Algorithm& algorithm) {
  if (algorithm.type != "async-admm" && algorithm.type != "gossip-average")
    return {"async-admm or gossip-average"};
  const Model& model = *experiment.model;
  const Network& network = model.network;
  const Node* components = algorithm.parameters.find("components");
  std::vector<std::string> unmet;
  const auto need = [&unmet](bool holds, std::string condition) {
    if (!holds) unmet.push_back(std::move(condition));
  };
  const auto on_every_link = [&](auto holds) {
    return holds(network.law.delay, network.law.loss) &&
           std::ranges::all_of(network.overrides, [&](const LinkOverride& link) {
             return holds(link.delay.value_or(DelayLaw{}), link.loss.value_or(LossLaw{}));
           });
  };
  need(dynamic_cast<const QuadraticProblem*>(model.problem.get()) != nullptr, "quadratic costs");
  need(!model.problem->has_penalty(), "no l1 penalty");
  need(experiment.optimum.has_value(), "the reference optimum");
  need(components == nullptr || components->text == "edges", "components: edges");
  need(network.clocks.kind == Clocks::Kind::kPoisson, "Poisson clocks");
  need(!network.is_timed(), "no compute, bandwidth or uplink");
  need(network.selection != Selection::kRoundRobin, "a random neighbor_selection");
  need(on_every_link([](const DelayLaw& delay, const LossLaw&) { return is_instant(delay); }),
       "no delay");
  need(on_every_link([](const DelayLaw&, const LossLaw& loss) { return !loss.mean_burst_length; }),
       "independent loss, not bursts");
  need(!network.link_failures && !network.agent_failures && network.script.empty(),
       "no failures or events");
  need(!experiment.resample, "one graph and one problem, not resample");
  need(experiment.stop.budget.time < kInfinity && !experiment.recording.by_updates,
       "stop.time, and samples by time");
  need(model.graph->edges() > 0 && model.graph->edges() <= kMostLinks,
       fmt::format("from 1 to {} links", kMostLinks));
  return unmet;
}

std::vector<double> expected_error(const Experiment& experiment, const Algorithm& algorithm,
                                   const std::vector<double>& times) {
  const Model& model = *experiment.model;
  const auto& problem = dynamic_cast<const QuadraticProblem&>(*model.problem);
  const Node& given = algorithm.parameters;
  return mean_square_readings(
      algorithm.type == "gossip-average"
          ? averaging_process(model, problem, *experiment.optimum, given["gain"].number())
          : admm_process(model, problem, *experiment.optimum, given["rho"].number(),
                         given["relaxation"].number()),
      times);
}

}  // namespace gossipsim
