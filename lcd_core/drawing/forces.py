"""The moves that every layout is made of: springs against repulsion, then room for each node.

It is NumPy rather than a kernel, so that the first picture waits for no compiler.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from lcd_core.arrays import Floats, Nodes

Places = NDArray[np.intp]
Singles = NDArray[np.float32]

FRAME = np.array([1000.0, 620.0])
"""Width and height of the frame, which is centred on the origin. A unit is about a pixel."""

_PIVOTS = 12
_BLOCK = 48_000
"""Pairs in one matrix product: few enough to stay in the cache and on one thread."""
_MOST_DENSE = 200


class Field(NamedTuple):
    """Nodes repel by their `charges` over the distance, and `gravity` draws them to the origin."""

    charges: Floats
    gravity: Floats
    softening: float = 0.1

    @classmethod
    def filling(cls, half: Floats, shares: Floats) -> Field:
        """The field in which unlinked nodes fill an ellipse evenly, each taking its share of it."""
        charges = half.prod() * shares / shares.sum()
        return cls(charges, 2 * half[::-1] / half.sum(), 0.2 * float(charges.min()) + 1)


def spring_matrix(count: int, edges: Nodes, strengths: Floats) -> sparse.csr_array:
    ends = np.concatenate((edges, edges[:, ::-1]))
    values = np.tile(strengths, 2).astype(np.float32)
    return sparse.csr_array((values, tuple(ends.T)), shape=(count, count))


def by_distances(springs: sparse.csr_array, pivots: int = _PIVOTS) -> Floats:
    """A first, untangled guess: multidimensional scaling of the distances from a few pivots."""
    count = springs.shape[0]
    starts = np.linspace(0, count - 1, min(count, pivots)).astype(int)
    lengths = springs.astype(np.float64).power(-0.5)
    distances = shortest_path(lengths, method="D", indices=starts).T
    reached = np.isfinite(distances)
    squares = np.where(reached, distances, distances[reached].max() + 1) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = np.linalg.svd(squares, full_matrices=False)[0][:, :2] * np.sqrt(count)
    return points * np.where(points[0] > 0, -1, 1) + jitter(count) * 0.05


def settle(
    start: Floats,
    free: Places,
    springs: sparse.csr_array,
    field: Field,
    steps: Iterable[tuple[float, float]],
    keep_within: Callable[[Singles], Floats] | None = None,
) -> Floats:
    """Move the `free` nodes. A step is the farthest that a node may go, and the springs' gain."""
    points = start.astype(np.float32)
    pulls = springs[free].toarray() if len(start) <= _MOST_DENSE else springs[free]
    stiffness = pulls.sum(axis=1)[:, None]
    charges, gravity = field.charges.astype(np.float32)[:, None], field.gravity.astype(np.float32)
    damping = max(0.5, float(gravity.max()))
    velocity = np.zeros((len(free), 2), dtype=np.float32)
    for limit, gain in steps:
        own = points[free]
        push = _repulsion(own, points, charges, field.softening)
        force = push + gain * (pulls @ points - own * stiffness) - own * gravity
        velocity = 0.8 * velocity + force / (gain * stiffness + damping)
        velocity *= (limit / np.maximum(np.hypot(*velocity.T), limit))[:, None]
        points[free] = own + velocity if keep_within is None else keep_within(own + velocity)
    return points.astype(np.float64)


def cooling(first: float, last: float, count: int) -> list[float]:
    falling: list[float] = (first * (last / first) ** np.linspace(0, 1, count)).tolist()
    return falling


def _repulsion(own: Singles, points: Singles, charges: Singles, softening: float) -> Singles:
    """The sum over all points of charge * (own - point) / distance², as two matrix products."""
    left = np.ones((len(own), 4), dtype=np.float32)
    # Far from the origin, rounding alone could bring a squared distance down to 0.
    left[:, :2], left[:, 3] = -2 * own, (own * own).sum(axis=1) * (1 + 1e-6) + softening
    right = np.ones((len(points), 4), dtype=np.float32)
    right[:, :2], right[:, 2] = points, (points * points).sum(axis=1)
    across = np.ascontiguousarray(right.T)
    right *= charges
    sums = np.empty_like(left)
    rows = max(1, _BLOCK // len(points))
    for first in range(0, len(own), rows):
        squares = left[first : first + rows] @ across
        sums[first : first + rows] = np.reciprocal(squares, out=squares) @ right
    return own * sums[:, 3:] - sums[:, :2]


def make_room(points: Floats, free: Places, spacing: float | Floats, steps: int) -> Floats:
    """Push free nodes apart until no two are much nearer than the mean of their `spacing`."""
    count = len(points)
    spacings, movable = np.broadcast_to(spacing, count), np.zeros(count)
    movable[free] = 1
    points = np.clip(points + jitter(count) * 0.1 * movable[:, None], -FRAME / 2, FRAME / 2)
    for step in range(steps):
        if step % 4 == 0:
            pairs = KDTree(points).query_pairs(1.5 * spacings.max(), output_type="ndarray")
            u, v = pairs[movable[pairs].any(axis=1)].T
            wanted = (spacings[u] + spacings[v]) / 2
        apart = points[u] - points[v]
        distance = np.maximum(np.hypot(*apart.T), 1e-6)
        if step % 4 == 0 and not (distance < 0.95 * wanted).any():
            break
        push = 0.6 * np.maximum(wanted - distance, 0) / distance
        for axis, half in enumerate(FRAME / 2):
            along = apart[:, axis] * push
            shift = np.bincount(u, along, count) - np.bincount(v, along, count)
            moved = points[:, axis] + np.clip(shift, -spacings / 2, spacings / 2) * movable
            points[:, axis] = np.clip(moved, -half, half)
    return points


def jitter(count: int) -> Floats:
    return np.random.default_rng(0).normal(size=(count, 2))
