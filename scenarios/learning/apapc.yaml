# Logistic regression on 40 of heart_scale's patients. A plane separates so few, so only the small
# l2 holds the minimizer, and the problem is badly conditioned. That is where acceleration pays.
name: apapc
topology: {type: ring, agents: 8}
problem:
  type: logistic
  l2: 0.001
  data: {path: ../data/heart_scale}
  test: {share: 0.85}
clocks: periodic
algorithms: [apapc, nids, pg-extra]
tune: {replications: 1}
stop: {time: 200000, error: 1e-10}
plots: [{x: time, y: error}]
