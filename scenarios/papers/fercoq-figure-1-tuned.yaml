# fercoq-figure-1.yaml with every method tuned in every panel. The volume and the rows are an eighth,
# which keeps their ratio. FISTA's step is its bound. This takes eight minutes of one core.
name: fercoq-figure-1-tuned
problem:
  type: tv-regression
  data: {type: blocky-volume, shape: [20, 24, 17], rows: 96}
algorithms:
  - cdpd
  - {type: pdsds, label: vu-condat}
  - {type: chambolle-pock, loss: prox}
  - {type: fista, tune: false}
  - lbfgs
  - {type: fista, label: fista without restart, restart: false, tune: false}
tune: {replications: 1}
sweep:
  problem.alpha: [0.1, 0.5, 2.5]
  problem.l1_ratio: [0.1, 0.5, 0.9]
stop: {time: 500}
record: {points: 50}
plots: [{x: seconds, y: gap}, {x: time, y: gap}]
