name: study
seed: 1
replications: 4
resample: true
topology: {type: erdos-renyi, agents: 6, probability: 0.6, component: all}
problem:
  type: logistic
  data: {type: clusters, rows: 60, features: 2, classes: 2, distance: 2}
  l1: 0
  l2: 1
  split: {type: contiguous}
  test: {share: 0.25}
  reference: true
clocks: {type: poisson, rate: 1}
neighbor_selection: {type: uniform}
network:
  delay: {type: exponential, mean: 0.3}
  loss: 0
  noise: 0
  fifo: false
algorithms:
  - {type: async-admm, label: async-admm, rho: auto, components: edges, relaxation: 0.5}
  - {type: daspdsds, label: daspdsds, tau: auto, mu: auto, relaxation: 1}
  - {type: gradient-tracking, label: gradient-tracking, step: auto}
  - {type: gossip-gradient, label: gossip-gradient, step: auto, power: 0.5, debias: true, gain: auto, responder_steps: true, local_steps: 1}
  - {type: diging, label: diging, step: 1000, resend: on-request, barrier: false, weights: metropolis}
stop: {time: 100, error: 1.0e-12, relative_change: 0.001, hold: 0, memory: 512}
record: {points: 3, by: time, spacing: linear, states: false, expected: false}
