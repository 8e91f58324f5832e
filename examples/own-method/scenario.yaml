# The new method beside two built-in ones, on the new cost, under loss and delay.
name: own-method
replications: 10
topology: {type: grid, agents: 16}
problem: {type: huber, dimension: 2}
network:
  delay: {type: exponential, mean: 0.3}
  loss: 0.3
algorithms: [broadcast-admm, async-admm, daspdsds]
stop: {time: 1000, error: 1e-16}
