# Table 2 of Wen et al.: the problem of wen-table-1.yaml, with one random batch moving at a time.
# The paper stops at a relative change between two iterations, or after 40,000. Both readings of an
# iteration are run. This takes about a quarter of an hour of one core.
name: wen-table-2
problem:
  type: least-squares
  data: {type: sparse-signal, features: 10240}
  l1: 1
  reference: false
algorithms:
  - {type: smpdsds, label: N = 2, batches: 2}
  - {type: smpdsds, label: N = 4, batches: 4}
sweep:
  stop:
    - {label: one batch, value: {relative_change: 1e-8, updates: 40000, check_every: 1}}
    - {label: N batches, value: {relative_change: 1e-8, time: 40000}}
record: {points: 100, by: time, relative_change: [1e-5, 1e-6, 1e-8]}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
