name: Whom to call
lesson:
  caption: >-
    Two groups of six share one bridge. Its ends call any neighbour alike, so news seldom crosses.
    On a live page, set “Whom to call” to “fastest”: the same wake-ups, with other probabilities.
  question: With “fastest”, agents 6 and 7 call only each other. How does their news still reach the rest?
topology: {type: barbell, agents: 12}
problem: {type: average, values: [0, 1, 2, 0, 1, 2, 8, 9, 10, 8, 9, 10]}
network: {delay: 0.1}
algorithms: [gossip-average]
stop: {time: 100}
