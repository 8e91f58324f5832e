replications: 3
topology: {type: ring, agents: 4}
problem:
  type: logistic
  l2: 1
  data: {type: clusters, rows: 40, features: 2, distance: 2}
  test: {share: 0.25}
compute: {type: exponential, mean: 0.1}
network: {delay: 0.2, loss: 0.1}
algorithms: [async-admm, {type: daspdsds, tune: {mu: [0.01, 100]}}, {type: gradient-tracking, tune: false}, sync-gradient]
tune: {replications: 2}
stop: {time: 40, gap: 1e-5}
record: {points: 4, by: updates, states: true}
