name: study
seed: 1
replications: 2
resample: false
topology: {type: file, path: /stored/links.csv, format: auto, component: all}
problem:
  type: logistic
  data: {type: file, path: /stored/rows.csv, format: auto, missing: error, standardize: false, intercept: false, header: auto, decimal: auto}
  l1: 0
  l2: 1
  split: {type: contiguous}
  reference: true
clocks: {type: poisson, rate: 1}
neighbor_selection: {type: uniform}
network:
  delay: {type: exponential, mean: 0.3}
  loss: 0.2
  fifo: false
algorithms:
  - {type: sync-admm, label: sync-admm, rho: auto, components: edges}
  - {type: sync-admm, label: relaying, rho: auto, components: all}
  - {type: gossip-gradient, label: gossip-gradient, step: auto, power: 0.5, debias: true}
  - {type: daspdsds, label: daspdsds, tau: auto, mu: auto, relaxation: 1}
stop: {time: 5, memory: 512}
record: {points: 4, by: time, spacing: linear, states: true, expected: false}
