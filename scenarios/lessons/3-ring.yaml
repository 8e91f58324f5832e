name: "Ring against expander: the ring"
lesson:
  caption: >-
    On a ring of 24, neighbours soon agree, but news from the far side needs 12 hops and the error
    falls slowly. On a live page, switch the topology to “regular”: an expander with four links each.
  question: The agents wake just as often on both graphs. Why does the expander get so much further?
topology: {type: ring, agents: 24}
problem:
  type: average
  values: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
network: {delay: 0.1}
algorithms: [gossip-average]
stop: {time: 40}
