# fercoq-figure-2.yaml on a tenth of the generated rows and features, so that it takes seconds.
name: fercoq-figure-2-small
problem:
  type: svm
  data: {type: sparse-text, rows: 2000, features: 4700, density: 0.01}
  c: 5e-4      # 1/rows
  l2: 1.25e-4  # 1/(4 rows)
  reference: false
algorithms: [cdpd, sdca, rcd]
stop: {time: 100}
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
