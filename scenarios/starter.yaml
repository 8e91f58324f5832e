# A gossipsim scenario. `gossipsim check FILE` validates it, and `gossipsim list` shows every key.

# Who can talk to whom. For your own graph: {type: file, path: links.csv}
topology: {type: ring, agents: 12}

# What the agents minimize together. For your own data:
#   {type: logistic, l2: 1, data: {path: rows.csv}}
problem: {type: quadratic, dimension: 1}

# Each agent wakes at random, once per unit of time on average.
clocks: {type: poisson, rate: 1}

network:
  delay: {type: exponential, mean: 0.2}
  loss: 0.1
  # link_failures: {mean_up: 50, mean_down: 5}

# Steps are chosen for you. To set one: {type: async-admm, rho: 2}
algorithms: [async-admm, daspdsds, gossip-gradient]

replications: 20

# The first limit reached ends a run.
stop: {time: 500, error: 1e-12}

# To compare the methods at their best steps:
# tune: true

# To try several values of any key:
# sweep: {network.loss: [0, 0.2, 0.4]}
