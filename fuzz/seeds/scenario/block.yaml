name: "a: b"
topology: {type: edges, edges: [[1, b], [b, "3"]]}
network:
  delay: &d {type: exponential, mean: 1e-1}
  links: [{between: [1, b], delay: {<<: *d, mean: 2}}]
algorithms:
  - async-admm
  - {type: DASPDSDS, label: x.1}
set: [algorithms.x.1.mu=5, seed=010]
