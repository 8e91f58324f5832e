# Two panels of fercoq-figure-1.yaml on a small generated volume, so that it takes seconds.
name: fercoq-figure-1-small
problem:
  type: tv-regression
  data: {type: blocky-volume, shape: [10, 12, 8], rows: 200}
algorithms:
  - cdpd
  - {type: pdsds, label: vu-condat}
  - {type: chambolle-pock, loss: prox}
  - fista
  - lbfgs
sweep:
  problem.alpha: [0.1]
  problem.l1_ratio: [0.5, 0.9]
stop: {time: 500}
record: {points: 50}
plots: [{x: seconds, y: gap}, {x: time, y: gap}]
