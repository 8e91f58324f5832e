# Wen et al.'s activation probability: the exact rate of convergence, and that fitted to runs.
name: activation-rate
replications: 40
topology: {type: grid, rows: 2, columns: 4}
clocks: bernoulli
algorithms: [daspdsds, distributed-admmds+]
stop: {time: 800}  # Long enough for the slowest to fall by the 14 decades that a fit takes.
record: {expected: true, points: 100}
sweep:
  clocks.probability: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
plots:
  - {x: clocks.probability, y: rate}
