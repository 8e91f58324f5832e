algorithms: [push-sum]
problem: {type: average, values: {1: 2, default: 0}}
clocks: {type: script, wakeups: [[1, a, b]]}
plots: [{x: time, y: gap}]
sweep: {algorithms.0: [gossip-average], stop: [{updates: 5}, {time: 1}]}
