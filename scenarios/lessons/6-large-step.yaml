name: Too large a step
lesson:
  caption: >-
    One gradient method, PG-EXTRA, with two step sizes. With 0.4, the agents close in on the
    optimum. With 1.2, each correction overshoots by more than the last, and the error explodes.
  question: Where between the two steps does it tip over? On a live page, find out with the step slider.
topology: {type: ring, agents: 6}
problem: {type: quadratic, curvature: 1, center: [0, 8, 2, 10, 1, 9]}
network: {delay: 0.15}
algorithms:
  - {type: pg-extra, label: small step, step: 0.4}
  - {type: pg-extra, label: large step, step: 1.2}
stop: {time: 50}
