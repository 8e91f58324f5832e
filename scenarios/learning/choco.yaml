# Averaging vectors of 500 numbers on a ring. Compressing each message as it stands gets nowhere.
# CHOCO compresses only what has changed, and reaches any error in fewer bits.
name: choco
replications: 3
topology: {type: ring, agents: 16}
problem: {type: average, dimension: 500}
algorithms:
  - {type: gossip-average, label: plain gossip}
  - {type: gossip-average, label: naive top-25, compression: {type: top-k, k: 25}, tune: false}
  - {type: gossip-average, label: naive 16 levels, compression: {type: quantize, levels: 16},
     tune: false}
  - {type: choco-sgd, label: CHOCO top-25, step: 0, compression: {type: top-k, k: 25}}
  - {type: choco-sgd, label: CHOCO 16 levels, step: 0, compression: {type: quantize, levels: 16}}
tune: {by: bits, replications: 1}
stop: {time: 20000, bits: 2.5e8, error: 1e-10}
plots: [{x: bits, y: error}, {x: time, y: error}]
