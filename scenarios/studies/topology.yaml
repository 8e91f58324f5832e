# Eight graphs of 36 agents. Better connected is mostly faster, but async-admm uses one link per
# wake-up, and is slowest on the complete graph.
name: topology
replications: 20
algorithms: [async-admm, daspdsds]
stop: {time: 5000, error: 1e-10}
record: {points: 1000}
sweep:
  topology:
    - {type: path, agents: 36}
    - {type: ring, agents: 36}
    - {label: binary tree, value: {type: tree, agents: 36}}
    - {type: grid, agents: 36}
    - {label: random 4-regular, value: {type: regular, agents: 36, degree: 4}}
    - {type: torus, agents: 36}
    - {type: star, agents: 36}
    - {type: complete, agents: 36}
