# Three directed graphs take turns, one each round, and none is strongly connected. Tracking the
# gradient gives a linear rate with a constant step, where gradient-push must let its step fall.
name: diging
topology:
  type: sequence
  period: round
  graphs:
    - {type: edges, directed: true, edges: [[1, 2], [3, 4], [5, 6], [7, 8], [9, 10], [1, 6], [8, 3]]}
    - {type: edges, directed: true, edges: [[2, 3], [4, 5], [6, 7], [8, 9], [10, 1], [4, 9]]}
    - {type: edges, directed: true, edges: [[2, 1], [5, 2], [7, 4], [10, 7], [9, 6], [3, 10]]}
problem: {type: logistic, l2: 10, data: {path: ../data/heart_scale}}
clocks: periodic
algorithms:
  - push-diging
  - gradient-push
  - {type: gradient-push, label: "gradient-push, constant step", power: 0}
tune: true
stop: {time: 600}
plots: [{x: time, y: error}]
