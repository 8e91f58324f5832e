# Links work for 50 time units on average. Slow repairs delay every method, and the synchronous
# one most, since one dead link soon holds up everybody.
name: link-failures
replications: 20
topology: {type: grid, agents: 16}
network:
  link_failures: {mean_up: 50}
algorithms: [async-admm, daspdsds, sync-admm]
stop: {time: 20000, error: 1e-10}
sweep:
  network.link_failures.mean_down: {from: 0.5, to: 64, points: 8, spacing: log}
plots: [{x: network.link_failures.mean_down, y: time_to_error}]
