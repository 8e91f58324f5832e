# Where asynchrony pays. The two methods take the same step: daspdsds whenever it is ready, and
# distributed-admmds+ once it has heard from every neighbour. A step takes a time of mean 1.
# daspdsds sends two vectors where its twin sends one, so narrow links cost it more.
name: asynchrony
replications: 10
topology: {type: torus, agents: 36}
problem: {type: quadratic, dimension: 100}
clocks: ready
compute: {type: lognormal, mean: 1}
algorithms:
  - daspdsds
  - distributed-admmds+
  - {type: distributed-admmds+, label: with a barrier, barrier: true}
stop: {time: 100000, error: 1e-10}
sweep:
  compute.sigma: [0, 0.5, 1, 1.5, 2]
  network.bandwidth: [1000, 10000, 100000, 1000000]
plots:
  - {x: compute.sigma, y: time_to_error}
  - {x: network.bandwidth, y: time_to_error}
  - {x: compute.sigma, y: network.bandwidth, value: time_to_error}
  - {x: compute.sigma, y: busy}
