# fercoq-figure-3.yaml on a twentieth of the generated rows and features, so that it takes seconds.
name: fercoq-figure-3-small
problem:
  type: svm
  data: {type: sparse-text, rows: 2500, features: 4300, density: 0.0179, positive_share: 0.07}
  c: 4e-4   # 1/rows
  l2: 4e-4  # 1/rows
  class_weights: {1: 1, -1: 0.0753}  # 7/93, so that the two classes weigh the same
  reference: false
algorithms: [cdpd, sdca, rcd]
stop: {time: 100}
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
