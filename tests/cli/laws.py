"""Bounds that follow from theory, so that no test takes one from what the program once gave."""

import math
import statistics

import numpy as np

RISK = 1e-3  # That a sound program fails one check, on a new seed.
Z = statistics.NormalDist().inv_cdf(1 - RISK / 2)


def rounding_error(additions, agents, largest=3):
    """The squared error of agents that agree, and whose sum only rounding has moved.

    Each addition is off by at most half an ulp of `largest`, either way, so Hoeffding's inequality
    bounds their total. Neighbours stop about an ulp apart."""
    ulp = math.ulp(largest)
    drift = ulp / 2 * math.sqrt(2 * additions * math.log(2 / RISK))
    return (drift / agents + agents * ulp) ** 2


def gossip_gradient_limit(wakeups, centers, step, debias, time):
    """Where `gossip-gradient` settles on unit curvatures, and its standard deviation at `time`.

    `wakeups` has the rate at which each pair of agents, or one alone, descends. To first order in
    the steps, which fall as 1/√k, the agents agree and move as an Ornstein-Uhlenbeck process."""
    rates = np.array(list(wakeups.values()))
    takes_part = np.array([[v + 1 in group for v in range(len(centers))] for group in wakeups])
    activity = rates @ takes_part
    steps = step / np.sqrt(activity * time * (activity / activity.mean() if debias else 1))
    limit = np.average(centers, weights=activity * steps)
    jumps = takes_part @ (steps * (np.array(centers) - limit)) / len(centers)
    return limit, math.sqrt(rates @ jumps ** 2 / (2 * np.mean(activity * steps)))
