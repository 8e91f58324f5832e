# Whom should a waking agent turn to? Averaging on five graphs, under three rules.
name: fastest
replications: 20
problem: average
algorithms: [gossip-average]
stop: {time: 5000, error: 1e-10}
sweep:
  topology:
    - {label: two cliques, value: {type: barbell, agents: 16}}
    - {label: path, value: {type: path, agents: 16}}
    - {label: grid, value: {type: grid, agents: 16}}
    - {label: tree, value: {type: tree, agents: 15}}
    - {label: scale-free, value: {type: scale-free, agents: 24, attach: 2}}
  neighbor_selection: [uniform, metropolis, fastest]
plots:
  - {x: topology, y: time_to_error}
  - {x: gossip_connectivity, y: time_to_error}
