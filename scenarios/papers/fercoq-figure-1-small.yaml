# fercoq-figure-1.yaml on a small generated volume, so that it takes seconds.
name: fercoq-figure-1-small
problem:
  type: tv-regression
  data: {type: blocky-volume, shape: [10, 12, 8], rows: 200}
  shape: [10, 12, 8]
  alpha: 0.1
  l1_ratio: 0.5
algorithms: [cdpd, {type: pdsds, label: vu-condat}, chambolle-pock, fista]
stop: {time: 500}
record: {points: 100}
plots: [{x: seconds, y: gap}, {x: time, y: gap}]
