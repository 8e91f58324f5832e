name: ADMM step by step
lesson:
  caption: >-
    Agents 1 to 5 privately prefer 1, 3, 4, 7 and 10, and seek the best compromise, 5. One wakes and
    sends a request; a neighbour replies. Each link remembers past disagreement and charges for it.
  question: All agents start out agreeing on 0. Why do they first move apart, and what brings them back together?
topology: {type: edges, edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 3]]}
problem: {type: quadratic, curvature: 1, center: [1, 3, 4, 7, 10]}
algorithms: [{type: async-admm, rho: 1}]
stop: {time: 40}
