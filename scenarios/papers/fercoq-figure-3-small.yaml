# fercoq-figure-3.yaml on a twentieth of the generated rows and features, so that it takes seconds.
name: fercoq-figure-3-small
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
        data: &rows {type: sparse-text, rows: 2500, features: 4300, density: 0.0179, positive_share: 0.02}
        class_weights: balanced
        c: 1.6e-5
        l2: 4e-4
        reference: false
    - label: 5% positive
      value: {<<: *task, c: 4e-5, data: {<<: *rows, positive_share: 0.05}}
    - label: 8% positive
      value: {<<: *task, c: 6.4e-5, data: {<<: *rows, positive_share: 0.08}}
stop: {time: 300}
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
