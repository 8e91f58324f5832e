# The last row of table 1 of Wen et al.: wen-table-1.yaml with twice the features. This takes 1 GB,
# and about an hour.
name: wen-table-1-wide
problem:
  type: least-squares
  data: {type: sparse-signal, features: 20480}
  l1: 1
  reference: false
algorithms:
  - {type: minibatch-admmds+, label: N = 4, batches: 4}
stop: {relative_change: 1e-8, time: 160000}
record: {points: 100, relative_change: [1e-5, 1e-6, 1e-8]}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
