# Delay against loss, for an asynchronous method and its synchronous twin. The twin can save time
# or messages, so it runs both ways.
name: delay-and-loss
replications: 20
topology: {type: grid, agents: 16}
network:
  delay: {type: exponential}
algorithms:
  - async-admm
  - sync-admm
  - {type: sync-admm, label: "sync-admm, resending always", resend: always}
stop: {time: 10000, error: 1e-10}
sweep:
  network.delay.mean: [0, 0.5, 1, 2, 4]
  network.loss: [0, 0.1, 0.2, 0.4, 0.6]
plots:
  - {x: network.delay.mean, y: network.loss, value: time_to_error}
  - {x: network.delay.mean, y: network.loss, value: messages_to_error}
