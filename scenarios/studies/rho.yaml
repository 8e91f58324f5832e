# The penalty of randomized ADMM, with the exact expected error over the simulated mean.
name: rho
replications: 200
topology: {type: grid, agents: 16}
algorithms: [async-admm]
stop: {time: 60}
record: {points: 60, expected: true}
sweep:
  algorithms.async-admm.rho: {from: 0.0625, to: 16, points: 9, spacing: log}
plots:
  - {x: algorithms.async-admm.rho, y: rate}
  - {x: time, y: error}
