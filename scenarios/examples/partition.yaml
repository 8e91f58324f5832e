# A ring is cut in two from time 20 to 200. Neither half can find the optimum alone, so the error
# stalls. After the repair every method resumes its linear rate.
name: partition
replications: 20
topology: {type: ring, agents: 12}
network:
  delay: {type: exponential, mean: 0.1}
  events:
    - {time: 20, partition: [1, 2, 3, 4, 5, 6]}
    - {time: 200, heal: true}
algorithms: [async-admm, daspdsds, sync-admm]
stop: {time: 400}
plots: [{x: time, y: error}]
