# Table 1 of Wen, Yue, Tang and Peng, "A stochastic coordinate descent primal-dual algorithm with
# dynamic stepsize for large-scale composite optimization". Err is truth_distance, and k is time.
# The paper gives neither the l1 weight nor the steps. This takes about ten minutes of one core.
name: wen-table-1
problem:
  type: least-squares
  data: {type: sparse-signal, features: 10240}
  l1: 1
  reference: false
algorithms:
  - {type: minibatch-admmds+, label: N = 2, batches: 2}
  - {type: minibatch-admmds+, label: N = 4, batches: 4}
stop: {relative_change: 1e-8, time: 80000}
record: {points: 100, relative_change: [1e-5, 1e-6, 1e-8]}
plots: [{x: time, y: truth_distance}, {x: time, y: fval}]
