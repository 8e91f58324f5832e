name: study
seed: 1
replications: 2
resample: false
topology: {type: ring, agents: 3}
problem:
  type: least-squares
  data: {type: sparse-signal, features: 4, rows: 12, nonzeros: 2, noise: 0.05}
  l1: 0.5
  l2: 0
  split: {type: contiguous}
  reference: true
clocks: {type: poisson, rate: 1}
neighbor_selection: {type: uniform}
network:
  delay: {type: exponential, mean: 0.3}
  loss: 0.2
  fifo: false
algorithms:
  - {type: sync-admm, label: sync-admm, rho: 2, components: edges, resend: on-request}
  - {type: gossip-gradient, label: gossip-gradient, step: 0.05, power: 0.5, debias: true, gain: auto}
  - {type: fista, label: fista, step: 0.02, restart: true, inner_steps: 100}
stop: {time: 6, error: 0.5, hold: 0.1, memory: 512}
record: {points: 4, by: time, spacing: linear, states: true, expected: false}
