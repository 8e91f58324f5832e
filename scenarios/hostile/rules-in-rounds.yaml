# Robust rules against attacks, in rounds. Two of twelve agents lie, and every agent hears all the
# others. All rules take the same falling steps, so that they differ in nothing else.
name: rules-in-rounds
replications: 10
resample: true
topology: {type: complete, agents: 12}
problem: {type: quadratic, dimension: 5}
clocks: periodic
adversary: {agents: [11, 12], attack: constant}
algorithms:
  - {type: sync-gradient, label: mean, step: 0.3}
  - {type: sync-gradient, label: trimmed mean, step: 0.3, aggregate: {type: trimmed-mean, faulty: 2}}
  - {type: sync-gradient, label: median, step: 0.3, aggregate: {type: median, faulty: 2}}
  - {type: sync-gradient, label: clipping, step: 0.3, aggregate: {type: clipping, faulty: 2}}
  - {type: sync-gradient, label: ios, step: 0.3, aggregate: {type: ios, faulty: 2}}
stop: {time: 1000}
record: {spacing: log}
sweep:
  adversary.attack: [constant, gaussian, sign-flip, alie, dissensus]
plots:
  - {x: adversary.attack, y: error}
  - {x: time, y: error}
