# Figure 1 of Iutzeler, Bianchi, Ciblat and Hachem, "Asynchronous Distributed Optimization using a
# Randomized Alternating Direction Method of Multipliers". The paper gives the graph but neither the
# quadratics nor the steps, so the shapes of the curves are reproduced, not their values.
name: iutzeler-figure-1
replications: 50
topology:
  type: edges
  edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 3]]
problem: {type: quadratic, dimension: 1}
algorithms: [sync-admm, async-admm, gossip-gradient]
tune: {by: updates, replications: 20}
stop: {updates: 500}
record: {points: 100}
plots: [{x: updates, y: error}]
