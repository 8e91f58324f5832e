# How the time to converge grows with the number of agents, on a ring and on a random 4-regular graph.
name: network-size
replications: 10
algorithms: [async-admm]
stop: {time: 50000, error: 1e-8}
record: {spacing: log}
sweep:
  topology: [ring, {label: random 4-regular, value: {type: regular, degree: 4}}]
  topology.agents: {from: 8, to: 256, points: 6, spacing: log}
plots: [{x: topology.agents, y: time_to_error}]
