#pragma once

#include <functional>
#include <vector>

#include <Eigen/Core>

namespace gossipsim {

/// A state s that jumps by linear maps at the ticks of Poisson clocks. Its second moment P = E[s
/// sᵀ] obeys dP/dt = Σ r (A P Aᵀ − P).
///
/// The maps read *features*: the entries of s, and then some sums of consecutive entries. That
/// keeps every change a few terms long, even at a hub.
struct JumpProcess {
  struct Term {
    Eigen::Index feature;
    double weight;
  };
  /// s[entry] += Σ weight · feature.
  struct Change {
    Eigen::Index entry;
    std::vector<Term> terms;
  };
  struct Jump {
    double rate;
    std::vector<Change> changes;
  };
  struct Sum {
    Eigen::Index first;
    Eigen::Index count;
  };
  /// A value that is set to a term at the ticks of a clock; or always, if the rate is infinite.
  struct Reading {
    Term term;
    double rate;
    double first_square;
  };

  Eigen::MatrixXd start;  ///< A column for each coordinate of the problem.
  std::vector<Sum> sums;
  std::vector<Jump> jumps;
  std::vector<Reading> readings;
  /// Takes out of a state what no jump changes and no reading sees. May be empty.
  std::function<void(Eigen::Ref<Eigen::VectorXd>)> remove_idle_part;
};

/// The readings' mean expected square at each of these rising times.
std::vector<double> mean_square_readings(const JumpProcess& process,
                                         const std::vector<double>& times);

}  // namespace gossipsim
