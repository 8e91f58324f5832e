# Nine networked methods on a regression, each at its best steps. The clocks are Poisson, so each
# round waits for the last of its agents to tick; try --set clocks=periodic too.
# Data: Statlog Heart, as scaled by Chang and Lin (see ../data/heart_scale.LICENSE).
name: tuned
replications: 10
topology: {type: grid, agents: 9}
problem:
  type: logistic
  data: {path: ../data/heart_scale}
  l2: 1
network:
  delay: {type: exponential, mean: 0.2}
  loss: 0.1
algorithms:
  - async-admm
  - sync-admm
  - daspdsds
  - distributed-admmds+
  - distributed-cdpd
  - gradient-tracking
  - pg-extra
  - sync-gradient
  - gossip-gradient
tune: true
stop: {time: 2000, error: 1e-8}
