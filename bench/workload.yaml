# The benchmark's workload. Its arithmetic is light, so it mostly measures the engine.
# torus.hpp is the same model: change the two together.
topology: {type: torus, agents: 1024}
problem: {type: quadratic, dimension: 1}
clocks: {type: poisson, rate: 1}
network:
  delay: {type: exponential, mean: 0.1}
  loss: 0.05
algorithms:
  - {type: async-admm, rho: 1}
stop: {time: 4000}
record: {points: 10}
