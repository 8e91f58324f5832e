name: study
seed: 1
replications: 2
resample: true
topology: {type: erdos-renyi, agents: 6, probability: 0.6, component: all}
problem: {type: average, dimension: 1, reference: true}
clocks: {type: periodic, period: 0.1}
neighbor_selection: {type: uniform}
network: {delay: 0.1, loss: 0, fifo: false}
algorithms:
  - {type: async-admm, label: async-admm, rho: auto, components: edges, relaxation: 0.5}
  - {type: distributed-admmds+, label: distributed-admmds+, tau: auto, mu: auto, relaxation: 1}
  - {type: distributed-cdpd, label: distributed-cdpd, sigma: auto}
  - {type: gradient-tracking, label: gradient-tracking, step: auto}
  - {type: pg-extra, label: pg-extra, step: auto}
  - {type: pg-extra, label: too far, step: 5}
  - {type: sync-gradient, label: sync-gradient, step: auto, power: 0.5}
  - {type: gossip-average, label: gossip-average}
stop: {time: 30, error: 1.0e-06, memory: 512}
record: {points: 4, by: time, spacing: linear, states: true, expected: false}
