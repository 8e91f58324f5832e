# One task of figure 3 of Fercoq and Bianchi. The KDD Cup 2009 data is NOT used: the data is
# generated, with its shape and density and unbalanced classes. It takes 1 GB. For the real set,
# prepared as the paper says, set problem.data to {path: FILE}.
name: fercoq-figure-3
problem:
  type: svm
  data: {type: sparse-text, rows: 50000, features: 86825, density: 0.0179, positive_share: 0.07}
  c: 2e-5   # 1/rows
  l2: 2e-5  # 1/rows
  class_weights: {1: 1, -1: 0.0753}  # 7/93, so that the two classes weigh the same
  reference: false
algorithms: [cdpd, sdca, rcd]
stop: {time: 100}
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
