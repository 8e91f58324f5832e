algorithms: [async-admm]
sweep:
  topology: [ring, {label: e, value: {type: regular, degree: 4}}]
  topology.agents: {from: 8, to: 64, points: 2, spacing: log}
  network.loss: [null, 0.1]
