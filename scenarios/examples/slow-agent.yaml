# Agent 6 wakes twenty times less often than the rest. The synchronous methods wait for it in every
# round. In async-admm it still answers its neighbours, and in daspdsds they use its last values.
name: slow-agent
replications: 20
topology: {type: grid, agents: 16}
clocks: {type: poisson, rate: {6: 0.05, default: 1}}
network:
  delay: {type: exponential, mean: 0.1}
algorithms: [async-admm, daspdsds, sync-admm, distributed-admmds+]
stop: {time: 2000, error: 1e-12}
plots: [{x: time, y: error}]
