"""Models, costs and penalties that the package's tests share."""

import numpy as np

import gossipsim as gs


class Logistic(gs.Model):
    convex = True

    def value(self, x, features, labels):
        return np.logaddexp(0, -labels * (features @ x)).sum()

    def gradient(self, x, features, labels):
        return features.T @ (-labels * np.exp(-np.logaddexp(0, labels * (features @ x))))

    def predict(self, x, features):
        return np.where(features @ x > 0, 1, -1)

    def smoothness(self, features):
        return np.linalg.norm(features, 2) ** 2 / 4


class Squares(gs.Model):
    """Without its smoothness."""

    convex = True

    def value(self, x, features, labels):
        return ((features @ x - labels) ** 2).sum() / 2

    def gradient(self, x, features, labels):
        return features.T @ (features @ x - labels)


class Bowl(gs.Cost):
    def __init__(self, request):
        self.center = request.uniform()

    def value(self, x):
        return ((x - self.center) ** 2).sum() / 2

    def gradient(self, x):
        return x - self.center

    def smoothness(self):
        return 1

    def convexity(self):
        return 1


class GroupLasso(gs.Penalty):
    def __init__(self, weight=1.0, size: int = 2):
        self.weight, self.size = weight, size

    def value(self, x):
        return self.weight * np.linalg.norm(x.reshape(-1, self.size), axis=1).sum()

    def prox(self, step, point):
        groups = point.reshape(-1, self.size)
        norms = np.maximum(np.linalg.norm(groups, axis=1, keepdims=True), 1e-300)
        return (groups * np.maximum(1 - step * self.weight / norms, 0)).ravel()


def measured_rows(rows=60, features=6, seed=0):
    draw = np.random.default_rng(seed)
    matrix = draw.normal(size=(rows, features))
    return matrix, matrix[:, :2] @ [1.5, -2] + draw.normal(size=rows)


def paths(results, label=None):
    rows = results.trajectories
    return (rows if label is None else rows[rows.algorithm == label]).filter(regex=r"^x\d").values
