replications: 3
topology: {type: edges, edges: [[a, b], [b, c], [c, a], [c, "=d"]]}
network:
  delay: {type: exponential, mean: 0.3}
  link_failures: {mean_up: 30, mean_down: 3}
algorithms: [async-admm, daspdsds]
stop: {time: 20}
record: {points: 8, states: true}
sweep: {network.loss: [0, 0.2]}
