# Averaging on a ring, where plain gossip takes a time that grows with the square of the agents.
# Accelerated gossip sends the same messages, and its time grows only in proportion to them.
name: accelerated-gossip
replications: 20
topology: {type: ring, agents: 64}
problem: average
algorithms: [accelerated-gossip, gossip-average]
stop: {time: 300}
plots: [{x: time, y: error}]
