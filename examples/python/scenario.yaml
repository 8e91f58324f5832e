# The types of methods.py beside a built-in one, under loss and delay.
name: python-methods
replications: 4
topology: {type: grid, agents: 9}
problem: {type: huber, dimension: 2}
network:
  delay: {type: exponential, mean: 0.3}
  loss: 0.2
algorithms: [pairwise-admm, extra, daspdsds]
stop: {time: 400, error: 1e-10}
plots: [{x: time, y: error}, {x: messages, y: worst_error}]
