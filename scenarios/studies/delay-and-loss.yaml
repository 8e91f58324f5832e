# Delay against loss, for an asynchronous method and its synchronous twin.
name: delay-and-loss
replications: 20
topology: {type: grid, agents: 16}
network:
  delay: {type: exponential}
algorithms: [async-admm, sync-admm]
stop: {time: 10000, error: 1e-10}
sweep:
  network.delay.mean: [0, 0.5, 1, 2, 4]
  network.loss: [0, 0.1, 0.2, 0.4, 0.6]
plots: [{x: network.delay.mean, y: network.loss, value: time_to_error}]
