# Agent 6 takes twenty times as long over a step as the rest, and every agent works whenever it can.
# The synchronous methods wait for it in every round; in daspdsds its neighbours use its last values.
name: slow-agent
replications: 20
topology: {type: grid, agents: 16}
clocks: ready
compute: {type: exponential, mean: {6: 20, default: 1}}
network:
  delay: {type: exponential, mean: 0.1}
algorithms: [daspdsds, distributed-admmds+, sync-admm]
stop: {time: 20000, error: 1e-12}
plots: [{x: time, y: error}, {x: passes, y: error}]
