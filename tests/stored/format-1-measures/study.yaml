replications: 2
problem: {type: least-squares, l1: 0.5, data: {type: sparse-signal, features: 8, rows: 12, nonzeros: 2}}
algorithms: [fista, minibatch-admmds+, smpdsds]
stop: {time: 12}
record: {points: 4, states: true}
