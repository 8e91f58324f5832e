# Figure 1 of Fercoq and Bianchi, "A Coordinate Descent Primal-Dual Algorithm with Large Step Size
# and Possibly Non Separable Functions". Their brain images are NOT used: the data is generated, with
# the same shape. For the real rows, set problem.data to {path: FILE} and problem.shape to its sizes.
# This takes 1 GB, and three quarters of an hour of one core.
name: fercoq-figure-1
problem:
  type: tv-regression
  data: {type: blocky-volume, shape: [40, 48, 34], rows: 768}
algorithms:
  - cdpd
  - {type: pdsds, label: vu-condat}
  - {type: chambolle-pock, loss: prox}
  - fista
  - lbfgs
sweep:
  problem.alpha: [0.1, 0.5, 2.5]
  problem.l1_ratio: [0.1, 0.5, 0.9]
stop: {time: 500}
record: {points: 50}
plots: [{x: seconds, y: gap}, {x: time, y: gap}]
