# The last task of fercoq-figure-3.yaml, where rcd ends ahead, with larger dual steps for cdpd.
# There per-class is {1: 5e4, -1: 5.75e5}. This takes three minutes.
name: fercoq-figure-3-sigma
problem:
  type: svm
  data: {type: sparse-text, rows: 50000, features: 86825, density: 0.0179, positive_share: 0.08}
  class_weights: balanced
  c: 3.2e-6
  l2: 2e-5
  reference: false
algorithms:
  - {type: cdpd, label: four times per-class, sigma: {1: 2e5, -1: 2.3e6}}
  - {type: cdpd, label: the larger for both, sigma: 2.3e6}
stop: {time: 300, check_every: 1e6}
record: {points: 20}
