name: Compressed messages
lesson:
  caption: >-
    Each agent holds 20 numbers, and a message has room for the 4 largest. Plain gossip takes the rest
    for zeros, and never finds the average. CHOCO sends the 4 that its neighbours know worst, and does.
  question: Both sides drop four numbers in five. Why does that harm CHOCO less and less as time goes on?
topology: {type: ring, agents: 6}
problem: {type: average, dimension: 20}
network: {delay: 0.15}
algorithms:
  - {type: gossip-average, label: plain gossip, compression: {type: top-k, k: 4}}
  - {type: choco-sgd, label: CHOCO, step: 0, compression: {type: top-k, k: 4}}
stop: {time: 150}
