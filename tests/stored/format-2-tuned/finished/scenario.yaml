name: study
seed: 1
replications: 3
resample: false
topology: {type: ring, agents: 4, directed: false}
problem:
  type: logistic
  data: {type: clusters, rows: 40, features: 2, classes: 2, distance: 2}
  l1: 0
  l2: 1
  split: {type: contiguous}
  test: {share: 0.25}
  reference: true
clocks: {type: poisson, rate: 1}
compute: {type: exponential, mean: 0.1, per: update, inbox: newest}
neighbor_selection: {type: uniform}
network: {delay: 0.2, loss: 0.1, noise: 0, fifo: false}
algorithms:
  - {type: async-admm, label: async-admm, rho: auto, components: edges, relaxation: 0.5}
  - type: daspdsds
    label: daspdsds
    tau: auto
    mu: auto
    relaxation: 1
    tune:
      mu: [0.01, 100]
  - {type: gradient-tracking, label: gradient-tracking, step: auto, tune: false}
  - {type: sync-gradient, label: sync-gradient, step: auto, power: 0.5, resend: on-request, barrier: false, local_steps: 1, weights: metropolis}
tune: {by: time, replications: 2}
stop: {time: 40, gap: 1.0e-05, hold: 0, memory: 512}
record: {points: 4, by: updates, spacing: linear, states: true, expected: false}
