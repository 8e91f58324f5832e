name: study
seed: 1
replications: 3
resample: false
topology: {type: path, agents: 3}
problem:
  type: softmax
  data: {type: clusters, rows: 45, features: 2, classes: 3, distance: 4}
  l1: 0
  l2: 1
  split: {type: contiguous}
  test: {share: 0.2}
  reference: true
clocks: {type: poisson, rate: 1}
compute: 0.1
neighbor_selection: {type: uniform}
network: {delay: 0, loss: 0, noise: 0, fifo: false}
algorithms:
  - {type: gossip-gradient, label: gossip-gradient, step: auto, power: 0.5, debias: true, gain: auto, responder_steps: true, local_steps: 1}
  - {type: sync-gradient, label: sync-gradient, step: auto, power: 0, resend: on-request, barrier: false, batch: 4, local_steps: 1, weights: metropolis}
tune: {by: time, replications: 2}
stop: {time: 20, hold: 0, memory: 512}
record: {points: 4, by: time, spacing: linear, states: false, expected: false}
