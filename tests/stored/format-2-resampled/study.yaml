replications: 4
resample: true
topology: {type: erdos-renyi, agents: 6, probability: 0.6}
problem:
  type: logistic
  l2: 1
  data: {type: clusters, rows: 60, features: 2, distance: 2}
  test: {share: 0.25}
network: {delay: {type: exponential, mean: 0.3}}
algorithms: [async-admm, daspdsds, gradient-tracking, gossip-gradient, {type: diging, step: 1000}]
stop: {time: 100, error: 1e-12, relative_change: 0.001}
record: {points: 3}
