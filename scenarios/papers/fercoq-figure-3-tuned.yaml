# Does cdpd need a sigma for each class, once sigma is tuned? On the last task of
# fercoq-figure-3-small.yaml.
name: fercoq-figure-3-tuned
problem:
  type: svm
  data: {type: sparse-text, rows: 2500, features: 4300, density: 0.0179, positive_share: 0.08}
  class_weights: balanced
  c: 6.4e-5
  l2: 4e-4
algorithms:
  - {type: cdpd, label: two tuned, sigma: {1: 2500, -1: 2500}, tune: {sigma.1: [1, 1e7], sigma.-1: [1, 1e7]}}
  - {type: cdpd, label: one tuned, tune: true}
  - {type: cdpd, label: per-class, sigma: per-class}
  - {type: cdpd, label: auto}
  - rcd
replications: 9
stop: {time: 2000, duality_gap: 1e-5}
plots: [{x: time, y: duality_gap}]
