# Wen et al.'s random subsets: at each whole time, every agent wakes with the same probability.
name: activation
replications: 20
topology: {type: grid, agents: 16}
clocks: bernoulli
algorithms: [daspdsds, distributed-admmds+]
stop: {time: 5000, error: 1e-10}
record: {points: 500}
sweep:
  clocks.probability: [0.05, 0.1, 0.2, 0.4, 0.7, 1]
plots:
  - {x: clocks.probability, y: time_to_error}
  - {x: clocks.probability, y: updates_to_error}
