# Figure 3 of Fercoq and Bianchi. The KDD Cup 2009 data is NOT used: three tasks are generated, with
# its shape and density and unbalanced classes. This takes 3 GB, and a quarter of an hour of one core.
# For the real set, prepared as the paper says, give a task the data {path: FILE}.
name: fercoq-figure-3
algorithms:
  - {type: cdpd, sigma: per-class}
  - {type: cdpd, label: cdpd with one sigma}
  - sdca
  - rcd
# The two classes weigh the same. The rare one's cost and l2 are 1/rows.
sweep:
  problem:
    - label: 2% positive
      value: &task
        type: svm
        data: &rows {type: sparse-text, rows: 50000, features: 86825, density: 0.0179, positive_share: 0.02}
        class_weights: balanced
        c: 8e-7
        l2: 2e-5
        reference: false
    - label: 5% positive
      value: {<<: *task, c: 2e-6, data: {<<: *rows, positive_share: 0.05}}
    - label: 8% positive
      value: {<<: *task, c: 3.2e-6, data: {<<: *rows, positive_share: 0.08}}
stop: {time: 300, check_every: 1e6}  # A check costs more than a pass.
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
