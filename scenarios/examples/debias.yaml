# A star's hub takes part in every exchange, so it takes the most gradient steps and pulls the plain
# method toward its own minimizer. Scaling each agent's step by its activity removes that floor.
name: debias
replications: 20
topology: {type: star, agents: 8}
problem: {type: quadratic, center: [5, -1, 0, 1, -2, 0.5, -0.5, 0], curvature: 1}
algorithms:
  - {type: gossip-gradient, label: with debias, debias: true}
  - {type: gossip-gradient, label: without debias, debias: false}
stop: {time: 100000}
record: {spacing: log}
plots: [{x: time, y: error}]
