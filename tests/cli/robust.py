"""The robust rules and the attacks, straight from their definitions."""

import numpy as np


def mixing(agents, edges):
    adjacent = np.zeros((agents, agents))
    for a, b in edges:
        adjacent[a, b] = adjacent[b, a] = 1
    degree = adjacent.sum(axis=1)
    weights = adjacent / (1 + np.maximum.outer(degree, degree))
    return weights + np.diag(1 - weights.sum(axis=1))


def mean(own, heard, weights, _):
    return own + weights @ (heard - own)


def trimmed_mean(own, heard, _, b):
    return np.vstack([own, np.sort(heard, axis=0)[b:len(heard) - b]]).mean(axis=0)


def median(own, heard, *_):
    return np.median(np.vstack([own, heard]), axis=0)


def clipping(own, heard, weights, b):
    distances = np.linalg.norm(heard - own, axis=1)
    radius = np.sort(distances)[::-1][2 * b] if len(heard) > 2 * b else 0
    factors = np.minimum(1, radius / np.maximum(distances, 1e-300))
    return own + (weights * factors) @ (heard - own)


def ios(own, heard, weights, b):
    values, shares = np.vstack([own, heard]), np.append(1 - weights.sum(), weights)
    for _ in range(min(b, len(heard))):
        center = np.average(values, axis=0, weights=shares)
        farthest = 1 + np.linalg.norm(values[1:] - center, axis=1).argmax()
        values, shares = np.delete(values, farthest, axis=0), np.delete(shares, farthest)
    return np.average(values, axis=0, weights=shares)


RULES = {"mean": mean, "trimmed-mean": trimmed_mean, "median": median, "clipping": clipping,
         "ios": ios}
ATTACKS = [{"type": "constant", "value": 7}, {"type": "gaussian", "sd": 0}, {"type": "sign-flip"},
           {"type": "alie"}, {"type": "alie", "z": -0.4}, {"type": "dissensus", "epsilon": 1.3}]


def rule_key(name, faulty):
    return name if name == "mean" else {"type": name, "faulty": faulty}


def lie(attack, x, lies, victim, weights):
    """`lies` marks the attackers, and `weights` is the victim's row of W."""
    honest = x[~lies]
    if attack["type"] == "dissensus":
        pull = weights[~lies] @ (honest - x[victim])
        others = np.arange(len(x)) != victim
        return x[victim] - attack["epsilon"] * pull / weights[lies & others].sum()
    return {"constant": np.full(x.shape[1], attack.get("value", 0)),
            "gaussian": honest.mean(axis=0), "sign-flip": -honest.mean(axis=0),
            "alie": honest.mean(axis=0) - attack.get("z", 1.5) * honest.std(axis=0)}[attack["type"]]
