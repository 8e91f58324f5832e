"""Synchronous rounds as a NumPy user would write them for speed: all agents at once, one sparse
product to mix, and in-place arithmetic. Each function returns the agents' last x."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[np.float64]
# It may return the same array every time, and its caller may overwrite that.
ScaledGradient = Callable[[Array], Array]


def half_disagreement(neighbors: NDArray[np.int_]) -> Any:
    """(I − W)/2 with Metropolis weights, on a regular graph. Dense where that is faster."""
    agents, degree = neighbors.shape
    links = sparse.csr_array((np.ones(neighbors.size), neighbors.ravel(),
                              degree * np.arange(agents + 1)))
    matrix = ((degree * sparse.eye_array(agents) - links) / (2 * (degree + 1))).tocsr()
    return matrix.toarray() if agents <= 32 else matrix


def pg_extra(half: Any, step_gradient: ScaledGradient, x: Array, rounds: int) -> Array:
    correction = np.zeros_like(x)
    for _ in range(rounds):
        mixed = half @ x
        x -= step_gradient(x)
        x -= mixed
        correction += mixed
        x -= correction
    return x


def pg_extra_on_quadratics(half: Any, curvatures: Array, centers: Array, step: float,
                           rounds: int) -> Array:
    """The gradient is affine, so its constant part can start off the correction."""
    kept = 1 - step * curvatures.reshape(-1, *[1] * (centers.ndim - 1)) * np.ones_like(centers)
    x, correction = np.zeros_like(centers), (kept - 1) * centers
    for _ in range(rounds):
        mixed = half @ x
        x *= kept
        x -= mixed
        correction += mixed
        x -= correction
    return x


def logistic_gradient(blocks: list[Array], l2_share: float, step: float) -> ScaledGradient:
    """`blocks` are the agents' rows, times their labels."""
    rows = sparse.block_diag([sparse.csr_array(block) for block in blocks], format="csr")
    columns = (-step * rows.T).tocsr()

    def step_gradient(x: Array) -> Array:
        odds = rows @ x.ravel()
        np.exp(odds, out=odds)
        odds += 1
        np.reciprocal(odds, out=odds)
        result: Array = (columns @ odds).reshape(x.shape)
        result += step * l2_share * x
        return result

    return step_gradient


def drawn_rows(rng: np.random.Generator, sizes: NDArray[np.int_], batch: int,
               rounds: int) -> NDArray[np.int_]:
    """For many rounds at once, and without replacement: the start of a shuffle for each agent."""
    orders = np.tile(np.arange(sizes.max(), dtype=np.int16), rounds * len(sizes))
    starts, left = np.arange(0, orders.size, sizes.max()), np.tile(sizes, rounds)
    chosen = np.empty((batch, len(starts)), dtype=int)
    for drawn in range(batch):
        places = starts + drawn + (rng.random(len(starts)) * (left - drawn)).astype(int)
        chosen[drawn] = orders[places]
        orders[places] = orders[starts + drawn]
    rows: NDArray[np.int_] = np.ascontiguousarray(chosen.T).reshape(rounds, -1, batch)
    rows += (np.cumsum(sizes) - sizes)[:, None]
    return rows


def minibatch_descent(half: Any, blocks: list[Array], l2_share: float, batch: int, step: float,
                      rounds: int) -> Array:
    """With a constant step."""
    rng = np.random.default_rng(1)
    rows, sizes = np.concatenate(blocks), np.array([len(block) for block in blocks])
    mixing = (1 - step * l2_share) * np.eye(len(blocks)) - 2 * half
    scales = (step * sizes / batch)[:, None, None]
    x = np.zeros((len(blocks), rows.shape[1]))
    for done in range(0, rounds, 100):
        for chosen in drawn_rows(rng, sizes, batch, min(100, rounds - done)):
            sample = rows.take(chosen, axis=0)
            odds = sample @ x[:, :, None]
            np.exp(odds, out=odds)
            odds += 1
            np.divide(scales, odds, out=odds)
            x = mixing @ x
            x += (odds.transpose(0, 2, 1) @ sample)[:, 0]
    return x
