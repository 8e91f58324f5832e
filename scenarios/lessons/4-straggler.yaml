name: A straggler
lesson:
  caption: >-
    Agent 5, in the middle, takes ten times as long over a step as the others. The synchronous agents
    wait for it in every round. The asynchronous ones carry on with what it last told them.
  question: Both sides take the same step. Who is busy on each, and what becomes of the messages for agent 5?
topology: {type: grid, agents: 9}
problem: {type: quadratic, curvature: 1, center: [1, 8, 3, 6, 9, 2, 7, 4, 5]}
clocks: ready
compute: {mean: {5: 4, default: 0.4}}
network: {delay: 0.15}
algorithms: [{type: daspdsds, label: asynchronous}, {type: distributed-admmds+, label: synchronous}]
stop: {time: 30}
