name: "Ring against expander: the expander"
lesson:
  caption: >-
    The ring’s 24 agents, now with four random links each. Every group has many links to the rest, so
    no region can keep an opinion of its own, and the same wake-ups bring a far smaller error.
  question: Two cuts split a ring in half. How many would you need to split this graph in half?
topology: {type: regular, agents: 24, degree: 4}
problem:
  type: average
  values: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
network: {delay: 0.1}
algorithms: [gossip-average]
stop: {time: 40}
