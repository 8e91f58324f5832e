name: Gossip averaging
lesson:
  caption: >-
    Each agent starts with its own number. When one wakes, it calls a random neighbour and the two
    meet halfway. Nobody sees the whole network, yet all of them find the average, 5.
  question: Step through one exchange. What happens to the sum of the two numbers, and why does that matter?
topology: {type: edges, edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 1], [2, 5]]}
problem: {type: average, values: [0, 8, 2, 10, 1, 9]}
network: {delay: 0.1}
algorithms: [{type: gossip-average, gain: 0.5}]
stop: {time: 20}
