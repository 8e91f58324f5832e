name: A partition
lesson:
  caption: >-
    At time 2, the only bridge between two groups goes down. Each group settles on an answer of its
    own, and the error stalls. At time 30 the bridge is repaired, and ADMM picks up where it left off.
  question: At time 25, every agent agrees with all whom it can hear. Could it tell that its answer is wrong?
topology: {type: barbell, agents: 8}
problem: {type: quadratic, curvature: 1, center: [1, 2, 3, 2, 8, 7, 9, 8]}
network:
  delay: 0.15
  events:
    - {time: 2, partition: [1, 2, 3, 4]}
    - {time: 30, heal: true}
algorithms: [async-admm]
stop: {time: 80}
