# wen-table-2.yaml with a twentieth of the features, so that it takes seconds.
name: wen-table-2-small
problem:
  type: least-squares
  data: {type: sparse-signal, features: 512}
  l1: 1
  reference: false
algorithms:
  - {type: smpdsds, label: N = 2, batches: 2}
  - {type: smpdsds, label: N = 4, batches: 4}
sweep:
  stop:
    - {label: one batch, value: {relative_change: 1e-8, updates: 5000, check_every: 1}}
    - {label: N batches, value: {relative_change: 1e-8, time: 5000}}
record: {points: 100, by: time, relative_change: [1e-5, 1e-6, 1e-8]}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
