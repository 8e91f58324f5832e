name: Lost messages
lesson:
  caption: >-
    One message in four is lost. With plain gossip the agents still agree, but on the wrong number.
    Push-sum sends running totals, so the next message makes up for a lost one.
  question: Which loss changes the sum of the numbers in plain gossip, that of a request or that of a reply?
topology: {type: ring, agents: 6}
problem: {type: average, values: [0, 8, 2, 10, 1, 9]}
network: {delay: 0.15, loss: 0.25}
algorithms: [{type: gossip-average, gain: 0.5}, push-sum]
stop: {time: 40}
