# Figure 2 of Fercoq and Bianchi. RCV1 is NOT used: the data is generated, with its shape and
# density. For the real set, from the LIBSVM collection, set problem.data to {path: rcv1_train.binary}.
name: fercoq-figure-2
problem:
  type: svm
  data: {type: sparse-text, rows: 20242, features: 47236, density: 0.00157}
  c: 4.940223e-5   # 1/rows
  l2: 1.235056e-5  # 1/(4 rows)
  reference: false
algorithms: [cdpd, sdca, rcd]
stop: {time: 100}
record: {points: 50}
plots: [{x: seconds, y: duality_gap}, {x: time, y: duality_gap}]
