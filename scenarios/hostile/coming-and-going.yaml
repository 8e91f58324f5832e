# Agents leave and join a lossy network. Each time the optimum moves, and the exact methods find the
# new one. Agent 10 is not there at first.
name: coming-and-going
replications: 20
topology: {type: regular, agents: 10, degree: 4}
network:
  delay: {type: exponential, mean: 0.2}
  loss: 0.1
  events:
    - {time: 100, agent_leaves: 3}
    - {time: 200, agent_joins: 10}
    - {time: 300, agent_leaves: 7}
    - {time: 400, agent_joins: 3}
algorithms: [async-admm, daspdsds, distributed-cdpd, async-gradient, gossip-gradient]
stop: {time: 500}
record: {points: 500}
plots:
  - {x: time, y: error}
  - {x: time, y: optimum_shift}
