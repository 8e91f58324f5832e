name: study
seed: 1
replications: 3
resample: false
topology:
  type: edges
  edges:
    - [a, b]
    - [b, c]
    - [c, a]
    - [c, "=d"]
  component: all
problem: {type: quadratic, dimension: 1, l1: 0, reference: true}
clocks: {type: poisson, rate: 1}
neighbor_selection: {type: uniform}
network:
  delay: {type: exponential, mean: 0.3}
  fifo: false
  link_failures: {mean_up: 30, mean_down: 3}
algorithms:
  - {type: async-admm, label: async-admm, rho: auto, components: edges, relaxation: 0.5}
  - {type: daspdsds, label: daspdsds, tau: auto, mu: auto, relaxation: 1}
stop: {time: 20, memory: 512}
record: {points: 8, by: time, spacing: linear, states: true, expected: false}
sweep:
  network.loss: [0, 0.2]
