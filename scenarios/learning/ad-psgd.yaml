# Ten classes are learnt from minibatches, and agent 1 takes twenty times as long as the rest.
# D-PSGD waits for it in every round; in AD-PSGD the others go on.
name: ad-psgd
replications: 5
topology: {type: ring, agents: 16}
problem:
  type: softmax
  l2: 1
  data: {type: clusters, rows: 5000, features: 100, classes: 10, distance: 4}
  test: {share: 0.2}
clocks: ready
compute: {mean: {1: 20, default: 1}}
network: {delay: 0.05}
algorithms:
  - {type: sync-gradient, label: D-PSGD, batch: 4, power: 0, step: 4e-5}
  - {type: ad-psgd, label: AD-PSGD, batch: 4, step: 4e-5}
stop: {time: 400}
record: {points: 40}
plots: [{x: time, y: test_accuracy}, {x: passes, y: test_accuracy}]
