# Five generators and three towns agree on the price of power, over links that lose a third of their
# messages. At that price the cheapest generator runs at its limit, and the dearest stands still.
name: dispatch
replications: 20
topology:
  type: edges
  edges: [[hydro, north], [north, coal], [coal, city], [city, gas], [gas, south], [south, oil],
          [oil, wood], [wood, hydro], [north, city]]
problem:
  type: dispatch
  quadratic: {hydro: 0.01, coal: 0.03, gas: 0.04, wood: 0.06, oil: 0.05, default: 0}
  linear: {hydro: 1, coal: 3, gas: 4, wood: 3.5, oil: 12, default: 0}
  max: {hydro: 90, coal: 120, gas: 100, wood: 50, oil: 60, default: 0}
  demand: {north: 70, city: 150, south: 60, default: 0}
network: {delay: {type: exponential, mean: 0.3}, loss: 0.33}
algorithms: [async-admm, daspdsds, distributed-cdpd, gradient-tracking, nids]
tune: true
stop: {time: 5000, target: {mismatch: 1e-6, consensus: 1e-12}}
record: {states: true}
plots:
  - {x: time, y: mismatch}
  - {x: messages, y: mismatch}
