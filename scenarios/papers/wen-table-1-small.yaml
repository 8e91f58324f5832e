# wen-table-1.yaml with a twentieth of the features, so that it takes seconds.
name: wen-table-1-small
problem:
  type: least-squares
  data: {type: sparse-signal, features: 512}
  l1: 1
  reference: false
algorithms:
  - {type: minibatch-admmds+, label: N = 2, batches: 2}
  - {type: minibatch-admmds+, label: N = 4, batches: 4}
stop: {relative_change: 1e-8, time: 20000}
record: {points: 100, relative_change: [1e-5, 1e-6, 1e-8]}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
