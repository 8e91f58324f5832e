# One panel of figure 1 of Fercoq and Bianchi, "A Coordinate Descent Primal-Dual Algorithm with
# Large Step Size and Possibly Non Separable Functions". Their brain images are NOT used: the data
# is generated, with the same shape. For the real rows, set problem.data to {path: FILE}.
name: fercoq-figure-1
problem:
  type: tv-regression
  data: {type: blocky-volume, shape: [40, 48, 34], rows: 768}
  shape: [40, 48, 34]
  alpha: 0.1
  l1_ratio: 0.5
algorithms: [cdpd, {type: pdsds, label: vu-condat}, chambolle-pock, fista]
stop: {time: 500}
record: {points: 100}
plots: [{x: seconds, y: gap}, {x: time, y: gap}]
