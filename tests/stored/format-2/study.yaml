replications: 2
topology: {type: ring, agents: 3}
problem: {type: least-squares, l1: 0.5, data: {type: sparse-signal, features: 4, rows: 12, nonzeros: 2}}
network: {delay: {type: exponential, mean: 0.3}, loss: 0.2}
algorithms: [{type: sync-admm, rho: 2}, {type: gossip-gradient, step: 0.05}, {type: fista, step: 0.02}]
stop: {time: 6, error: 0.5, hold: 0.1}
record: {points: 4, states: true}
