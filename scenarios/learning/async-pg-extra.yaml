# A lasso with three measurements an agent, where steps and messages take random times.
# With a barrier, every round lasts as long as its slowest step and its slowest message.
name: async-pg-extra
replications: 10
topology: {type: geometric, agents: 10, radius: 0.45}
problem:
  type: least-squares
  l1: 3
  data: {type: sparse-signal, rows: 30, features: 50, nonzeros: 5}
clocks: ready
compute: {type: exponential, mean: [0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.45, 0.4, 0.35, 0.3]}
network:
  delay: {type: exponential, mean: 1.5}
algorithms:
  - async-pg-extra
  - {type: pg-extra, label: pg-extra with a barrier, barrier: true}
  - pg-extra
tune: true
stop: {time: 20000, error: 1e-10}
plots: [{x: time, y: error}, {x: messages, y: error}]
