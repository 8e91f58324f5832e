count: 1e3
on: yes
set: [steps.0.pace=2, steps.a b.pace=3, count=null]
steps:
  - &a {type: walk, pace: 2}
  - {<<: *a, label: "a b"}
  - rest
rate: {x: 0.5}
