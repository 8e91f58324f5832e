# How well methods follow an optimum that moves, against the speed of change. Once in each unit of
# time, every agent's center takes a normal step. Each method is tuned for each speed.
name: tracking
replications: 10
topology: {type: ring, agents: 8}
problem: {type: quadratic, dimension: 2, change: {period: 1, drift: 0.01}}
network: {delay: {type: exponential, mean: 0.2}, loss: 0.1}
algorithms:
  - async-admm
  - daspdsds
  - gradient-tracking
  - nids
  - {type: async-gradient, power: 0}
tune: true
stop: {time: 400}
sweep:
  problem.change.drift: [0.0001, 0.001, 0.01, 0.1, 1]
plots:
  - {x: problem.change.drift, y: mean_error}
  - {x: time, y: error}
