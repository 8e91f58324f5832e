# Eleven sites train one logistic regression, each on its own patients, over an unreliable backbone.
# Data: Statlog Heart, as scaled by Chang and Lin (see ../data/heart_scale.LICENSE).
# Links: the Abilene network, as mapped by Knight et al., The Internet Topology Zoo (CC BY 4.0).
name: heart-abilene
replications: 4
topology:
  type: edges
  edges:
    - [Seattle, Sunnyvale]
    - [Seattle, Denver]
    - [Sunnyvale, Denver]
    - [Sunnyvale, Los Angeles]
    - [Los Angeles, Houston]
    - [Denver, Kansas City]
    - [Kansas City, Houston]
    - [Kansas City, Indianapolis]
    - [Houston, Atlanta]
    - [Indianapolis, Atlanta]
    - [Indianapolis, Chicago]
    - [Atlanta, Washington]
    - [Chicago, New York]
    - [Washington, New York]
problem:
  type: logistic
  data: {type: file, path: ../data/heart_scale}
  l2: 1
network:
  delay: {type: exponential, mean: 0.2}
  loss: 0.1
  link_failures: {mean_up: 50, mean_down: 5}
algorithms: [async-admm, sync-admm, daspdsds, distributed-admmds+, gossip-gradient]
stop: {time: 6000, error: 1e-10}
record: {points: 500}
