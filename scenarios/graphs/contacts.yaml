# Twenty people stroll in a square for two hours, and average with whoever is near. The trace is
# generated, in the form of SocioPatterns. A reply that outlasts its contact shifts the pairwise
# average for good; push-sum hands it over at the next meeting.
name: contacts
replications: 10
topology: {type: contacts, path: ../data/walkers.txt, duration: 20, repeat: true}
problem: average
clocks: {type: poisson, rate: 0.1}
network: {delay: {type: exponential, mean: 0.2}}
algorithms: [push-sum, gossip-average, async-admm]
tune: true
stop: {time: 21600}
plots: [{x: time, y: error}]
