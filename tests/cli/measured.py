"""Random problems, and each measure of their agents' states, in NumPy."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

from rows import classes, write_table


class Quadratic:
    def __init__(self, _work, draw, agents):
        dimension = int(draw.integers(1, 4))
        self.curvatures = 10 ** draw.uniform(-1, 1, agents)
        self.centers = draw.normal(0, 3, (agents, dimension))
        self.l1 = float(draw.choice([0, draw.uniform(0, 10)]))
        self.bound = float(draw.choice([np.inf, draw.uniform(0.1, 2)]))
        self.keys = {"dimension": dimension, "curvature": self.curvatures.tolist(), "l1": self.l1,
                     "center": self.centers.tolist()}
        if self.bound < np.inf:
            self.keys["bounds"] = {"min": -self.bound, "max": self.bound}
        pull = self.curvatures @ self.centers
        self.optimum = self.inside(
            np.sign(pull) * np.maximum(abs(pull) - self.l1, 0) / self.curvatures.sum())

    def inside(self, x):
        return np.clip(x, -self.bound, self.bound)

    def objective(self, x):
        return self.curvatures @ ((x - self.centers) ** 2).sum(1) / 2 + self.l1 * abs(x).sum()

    def subgradient(self, x):
        slope = self.curvatures @ (x - self.centers)
        slope = np.where(x == 0, np.sign(slope) * np.maximum(abs(slope) - self.l1, 0),
                         slope + self.l1 * np.sign(x))
        return np.where((abs(x) >= self.bound) & (slope * x < 0), 0, slope)

    def of_rows(self, _states):
        return {}


class Softmax:
    bound = np.inf

    def __init__(self, work, draw, _agents):
        a, b = classes(90, 3, 3, seed=int(draw.integers(1000)))
        self.rows = {"train": (a[:60], b[:60]), "test": (a[60:], b[60:])}
        self.l2 = float(10 ** draw.uniform(-0.5, 1))
        data, test = ({"path": write_table(work, f"{name}.csv", *rows)}
                      for name, rows in self.rows.items())
        self.keys = {"type": "softmax", "l2": self.l2, "data": data, "test": test,
                     "split": str(draw.choice(["contiguous", "by-label"]))}
        self.optimum = minimize(self.objective, np.zeros(9), jac=self.subgradient, method="BFGS",
                                options={"gtol": 1e-12}).x

    def inside(self, x):
        return x

    def losses(self, x, name):
        a, b = self.rows[name]
        scores = a @ x.reshape(3, 3).T
        return logsumexp(scores, axis=1) - scores[np.arange(len(b)), b]

    def objective(self, x):
        return self.losses(x, "train").sum() + self.l2 / 2 * x @ x

    def subgradient(self, x):
        a, b = self.rows["train"]
        return ((softmax(a @ x.reshape(3, 3).T, axis=1) - np.eye(3)[b]).T @ a).ravel() + self.l2 * x

    def of_rows(self, states):
        a, b = self.rows["test"]
        return {"train_loss": np.mean([self.losses(x, "train") for x in states]),
                "test_loss": np.mean([self.losses(x, "test") for x in states]),
                "test_accuracy": np.mean([(a @ x.reshape(3, 3).T).argmax(1) == b for x in states])}


def measures(problem, states):
    # Where all agents stand on a bound, their mean does too.
    mean = np.where(np.ptp(states, axis=0) == 0, states[0], states.mean(0))
    least = problem.objective(problem.optimum)
    slope = problem.subgradient(problem.inside(mean))
    found = {"error": ((states - problem.optimum) ** 2).sum(1).mean(),
             "consensus": ((states - mean) ** 2).sum(1).mean(),
             "gap": problem.objective(problem.inside(mean)) - least,
             "agent_gap": np.mean([problem.objective(problem.inside(x)) for x in states]) - least,
             "gradient_norm": slope @ slope, **problem.of_rows(states)}
    # The subgradient jumps at a kink, and so rounding decides within rounding of one.
    near = np.minimum(abs(mean), abs(abs(mean) - problem.bound)) < 1e-14
    if (near & (np.ptp(states, axis=0) > 0)).any():
        del found["gradient_norm"]
    return found
