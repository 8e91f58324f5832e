# Table 2 of Wen et al.: the problem of wen-table-1.yaml, with one random batch moving at a time.
# Err is truth_distance, and k is updates. This takes about ten minutes.
name: wen-table-2
problem:
  type: least-squares
  data: {type: sparse-signal, features: 10240}
  l1: 1
  reference: false
algorithms:
  - {type: smpdsds, label: N = 2, batches: 2}
  - {type: smpdsds, label: N = 4, batches: 4}
stop: {relative_change: 1e-8, updates: 40000}  # The paper's cap.
record: {points: 100}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
