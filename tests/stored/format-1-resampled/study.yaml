replications: 2
resample: true
topology: {type: erdos-renyi, agents: 6, probability: 0.6}
problem: average
clocks: {type: periodic, period: 0.1}
network: {delay: 0.1}
algorithms:
  - async-admm
  - distributed-admmds+
  - distributed-cdpd
  - gradient-tracking
  - pg-extra
  - {type: pg-extra, label: too far, step: 5}
  - sync-gradient
  - gossip-average
stop: {time: 30, error: 1e-6}
record: {points: 4, states: true}
