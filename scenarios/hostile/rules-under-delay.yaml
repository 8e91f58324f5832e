# The rules and attacks of rules-in-rounds.yaml without rounds: agents wake at random, and work with
# values that are delayed or lost.
name: rules-under-delay
replications: 10
resample: true
topology: {type: complete, agents: 12}
problem: {type: quadratic, dimension: 5}
network: {delay: {type: exponential, mean: 1}, loss: 0.1}
adversary: {agents: [11, 12], attack: constant}
algorithms:
  - {type: async-gradient, label: mean, step: 0.3}
  - {type: async-gradient, label: trimmed mean, step: 0.3, aggregate: {type: trimmed-mean, faulty: 2}}
  - {type: async-gradient, label: median, step: 0.3, aggregate: {type: median, faulty: 2}}
  - {type: async-gradient, label: clipping, step: 0.3, aggregate: {type: clipping, faulty: 2}}
  - {type: async-gradient, label: ios, step: 0.3, aggregate: {type: ios, faulty: 2}}
stop: {time: 1000}
record: {spacing: log}
sweep:
  adversary.attack: [constant, gaussian, sign-flip, alie, dissensus]
plots:
  - {x: adversary.attack, y: error}
  - {x: time, y: error}
