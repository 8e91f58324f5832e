# Agent 1's cost curves a hundred times more than the others'. daspdsds must give everyone that
# agent's small step; distributed-cdpd gives each its own. Each has the best dual step of a doubling
# grid, judged by the median time.
name: stiff-agent
replications: 20
topology: {type: ring, agents: 12}
problem: {type: quadratic, curvature: {1: 100, default: 1}}
algorithms:
  - {type: daspdsds, mu: 0.015625}
  - {type: distributed-cdpd, sigma: 2}
stop: {time: 1000, error: 1e-12}
plots: [{x: time, y: error}]
