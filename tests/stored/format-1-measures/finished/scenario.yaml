name: study
seed: 1
replications: 2
resample: false
problem:
  type: least-squares
  data: {type: sparse-signal, features: 8, rows: 12, nonzeros: 2, noise: 0.05}
  l1: 0.5
  l2: 0
  split: {type: contiguous}
  reference: true
clocks: {type: poisson, rate: 1}
neighbor_selection: {type: uniform}
network: {delay: 0, loss: 0, fifo: false}
algorithms:
  - {type: fista, label: fista, step: auto, restart: true, inner_steps: 100}
  - {type: minibatch-admmds+, label: minibatch-admmds+, batches: auto, tau: auto, mu: auto, relaxation: 1}
  - {type: smpdsds, label: smpdsds, batches: auto, tau: auto, mu: auto, relaxation: 1}
stop: {time: 12, memory: 512}
record: {points: 4, by: time, spacing: linear, states: true, expected: false}
