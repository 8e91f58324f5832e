"""Small seeded data sets, as files and as arrays."""

import numpy as np


def write_table(work, name, features, labels):
    lines = [",".join([*map(repr, row), str(label)])
             for row, label in zip(features.tolist(), labels)]
    return work.write(name, "\n".join(lines) + "\n").name


def write_libsvm(work, name, features, labels, first=1):
    lines = [" ".join([str(label), *(f"{j}:{a!r}" for j, a in enumerate(row, first) if a)])
             for row, label in zip(features.tolist(), labels)]
    return work.write(name, "\n".join(lines) + "\n").name


def classes(rows, features, count, seed=1, density=1.0):
    """Classes that overlap, so that a minimizer exists without a penalty."""
    draw = np.random.default_rng(seed)
    a = draw.normal(size=(rows, features)) * (draw.random((rows, features)) < density)
    scores = a @ draw.normal(size=(features, count)) + 1.5 * draw.gumbel(size=(rows, count))
    return a, scores.argmax(axis=1)


def states(results, **where):
    """A row for each agent."""
    return np.array([[float(value) for key, value in row.items() if key[0] == "x"]
                     for row in results.table("states", **where)])
