replications: 3
topology: {type: path, agents: 3}
problem:
  type: softmax
  l2: 1
  data: {type: clusters, rows: 45, features: 2, classes: 3}
  test: {share: 0.2}
compute: 0.1
algorithms: [gossip-gradient, {type: sync-gradient, batch: 4, power: 0}]
tune: {replications: 2}
stop: {time: 20}
record: {points: 4}
