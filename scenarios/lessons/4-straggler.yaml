name: A straggler
lesson:
  caption: >-
    Agent 5, in the middle, wakes ten times less often than the others. Synchronous ADMM waits for it
    in every round. Asynchronous ADMM carries on, and agent 5 still answers when it is called.
  question: Both sides get the same wake-ups. What do the synchronous agents do with most of theirs?
topology: {type: grid, agents: 9}
problem: {type: quadratic, curvature: 1, center: [1, 8, 3, 6, 9, 2, 7, 4, 5]}
clocks: {type: poisson, rate: {5: 0.1, default: 1}}
network: {delay: 0.15}
algorithms: [{type: async-admm, label: asynchronous}, {type: sync-admm, label: synchronous}]
stop: {time: 60}
