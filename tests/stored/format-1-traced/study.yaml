replications: 2
topology: {type: file, path: links.csv}
problem: {type: logistic, l2: 1, data: {path: rows.csv}}
network: {delay: {type: exponential, mean: 0.3}, loss: 0.2}
algorithms:
  - sync-admm
  - {type: sync-admm, label: relaying, components: all}
  - gossip-gradient
  - daspdsds
stop: {time: 5}
record: {points: 4, states: true}
