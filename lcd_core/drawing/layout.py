"""Positions inside one fixed frame: a force layout, then room for every node.

It is NumPy rather than a kernel, so that the first picture waits for no compiler.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from lcd_core.arrays import Floats, Nodes
from lcd_core.drawing.polish import evened, off_edges

Mask = NDArray[np.bool_]

FRAME = np.array([1000.0, 620.0])
"""Width and height of the frame, which is centred on the origin. A unit is about a pixel."""

_PIVOTS = 12
_CONTEXT_CHARGE = 0.4
_MOST_POLISHED = 150
_DENSE = 4.5
"""Edges to a node, above which edges cross nodes wherever these stand."""
_GRAVITY = np.array([0.03, 0.075])
_BLOCK = 48_000
"""Pairs in one matrix product: few enough to stay in the cache and on one thread."""


def spacing_for(count: int) -> float:
    """The least distance between two of `count` nodes."""
    return float(min(66.0, 0.52 * np.sqrt(FRAME.prod() / max(count, 1))))


def spacing_of(points: Floats) -> float:
    """The distance by which to size these nodes. Those that stayed from a fuller view are close."""
    if len(points) < 2:
        return spacing_for(len(points))
    nearest = KDTree(points).query(points, k=2)[0][:, 1]
    return min(spacing_for(len(points)), 1.15 * float(np.quantile(nearest, 0.02)))


def arrange(edges: Nodes, in_focus: Mask) -> Floats:
    """Lay out a graph so that it fills the frame. The nodes in focus get more of it."""
    count = len(in_focus)
    if count <= 1:
        return np.zeros((count, 2))
    springs = _springs(count, edges)
    free = np.arange(count)
    points = _by_distances(springs) * np.sqrt(count)
    steps = int(np.clip(60_000 / count, 120, 400))
    points = _settle(points, free, springs, in_focus, steps, heat=0.25 * np.sqrt(count))
    density = len(edges) / count
    is_small = count <= _MOST_POLISHED and density > 0
    if is_small:
        # In a dense graph all distances are short, and evening them out would blur the groups.
        share = np.interp(density, (3.2, _DENSE + 0.5), (1, 0.3))
        even = evened(points, springs.astype(np.float64).power(-0.3))
        points = share * even / even.std() + (1 - share) * points / points.std()
    # A handful of nodes would look lost in the corners.
    half = FRAME / 2 * min(1.0, np.sqrt(count / 24))
    spacing = spacing_for(count)
    points = _make_room(_fitted(points, half), free, spacing)
    for _ in range(
        min(40, 250_000 // (count * len(edges))) if is_small and density < _DENSE else 0
    ):
        points = _make_room(off_edges(points, edges, 0.42 * spacing), free, spacing)
    return points


def arrange_around(known: Floats, edges: Nodes, in_focus: Mask) -> Floats:
    """Place the nodes whose rows in `known` are NaN. The others stay where they are."""
    count = len(known)
    free = np.flatnonzero(np.isnan(known[:, 0]))
    if len(free) == 0:
        return known
    springs = _springs(count, edges)
    unit = FRAME[0] / (7 * np.sqrt(count))
    points = _beside_neighbours(known, springs) / unit
    points = (
        _settle(points, free, springs, in_focus, 70, 0.2 * np.sqrt(count), FRAME / 2 / unit) * unit
    )
    placed = known.copy()
    placed[free] = points[free]
    return _make_room(placed, free, spacing_for(count))


def _springs(count: int, edges: Nodes) -> sparse.csr_array:
    """Edge strengths. An edge whose ends share neighbours pulls harder, which parts the groups."""
    u, v = edges.T
    linked = np.zeros((count, count), dtype=bool)
    linked[u, v] = linked[v, u] = True
    rows = np.packbits(linked, axis=1)
    shared = np.bitwise_count(rows[u] & rows[v]).sum(axis=1)
    degrees = np.bincount(edges.ravel(), minlength=count)
    smaller = np.minimum(degrees[u], degrees[v])
    strength = (0.25 + 2.5 * ((shared + 1) / smaller) ** 2) / np.sqrt(smaller)
    half = sparse.csr_array((strength, (u, v)), shape=(count, count))
    return (half + half.T).astype(np.float32)


def _by_distances(springs: sparse.csr_array) -> Floats:
    """A first, untangled guess: multidimensional scaling of the distances from a few pivots."""
    count = springs.shape[0]
    pivots = np.linspace(0, count - 1, count if count <= 150 else _PIVOTS).astype(int)
    lengths = springs.astype(np.float64).power(-0.5)
    distances = shortest_path(lengths, method="D", indices=pivots).T
    reached = np.isfinite(distances)
    squares = np.where(reached, distances, distances[reached].max() + 1) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = np.linalg.svd(squares, full_matrices=False)[0][:, :2] * np.sqrt(count)
    return points * np.where(points[0] > 0, -1, 1) + _jitter(count) * 0.05


def _beside_neighbours(known: Floats, springs: sparse.csr_array) -> Floats:
    """Start each new node near its placed neighbours, spreading outwards from the known ones."""
    placed = ~np.isnan(known[:, 0])
    points = np.nan_to_num(known)
    jitter = _jitter(len(known)) * 25
    for _ in range(4):
        pull = springs @ placed.astype(float)
        new = ~placed & (pull > 0)
        points[new] = (springs @ points)[new] / pull[new, None] + jitter[new]
        placed |= new
    points[~placed] = jitter[~placed] * 4
    return points


def _settle(
    start: Floats,
    free: NDArray[np.intp],
    springs: sparse.csr_array,
    in_focus: Mask,
    steps: int,
    heat: float,
    walls: Floats | None = None,
) -> Floats:
    """Linear attraction, 1/distance repulsion and weak gravity, in cooling steps."""
    points = start.astype(np.float32)
    pulls = springs[free]
    stiffness = pulls.sum(axis=1)[:, None]
    velocity = np.zeros((len(free), 2))
    charges = np.where(in_focus, 1, _CONTEXT_CHARGE).astype(np.float32)[:, None]
    charges /= charges.mean()
    for limit in np.geomspace(heat, 0.1, steps):
        own = points[free]
        push = _repulsion(own, points, charges) * charges[free]
        force = push + pulls @ points - own * (stiffness + _GRAVITY)
        velocity = 0.8 * velocity + force / (stiffness + 0.5)
        velocity *= (limit / np.maximum(np.hypot(*velocity.T), limit))[:, None]
        points[free] = own + velocity if walls is None else _kept_inside(own + velocity, walls)
    return points.astype(np.float64)


def _kept_inside(points: Floats, walls: Floats) -> Floats:
    """A soft, rounded wall. A hard one would line the nodes up along the frame."""
    squares = (points / walls) ** 2
    reach = np.sqrt(np.hypot(*squares.T))
    return points * (1 - 0.5 * np.maximum(reach - 0.8, 0) / np.maximum(reach, 0.8))[:, None]


def _repulsion(
    own: NDArray[np.float32], points: NDArray[np.float32], charges: NDArray[np.float32]
) -> NDArray[np.float32]:
    """The sum over all points of charge * (own - point) / distance², as two matrix products."""
    left = np.ones((len(own), 4), dtype=np.float32)
    left[:, :2], left[:, 3] = -2 * own, (own * own).sum(axis=1) + 0.1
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


def _fitted(points: Floats, half: Floats) -> Floats:
    """Draw in the stragglers, and take the turn at which the graph fills most of the frame."""
    points = points - points.mean(axis=0)
    axes = np.linalg.eigh(points.T @ points)[1][:, ::-1]
    points = points @ (axes * np.where(np.diag(axes) < 0, -1, 1))
    reach = 2.5 * np.maximum(points.std(axis=0), 1e-9)
    points = np.tanh(points / reach) * reach
    best, most_area = points, 0.0
    for angle in np.radians(sorted(range(-40, 41, 5), key=abs)):
        turned = points @ np.array(
            [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
        )
        low, high = turned.min(axis=0), turned.max(axis=0)
        stretch = 2 * half / np.maximum(high - low, 1e-9)
        stretch = np.minimum(stretch, 1.6 * stretch.min())
        if stretch.prod() > most_area:
            best, most_area = (turned - (low + high) / 2) * stretch, stretch.prod()
    return best


def _make_room(points: Floats, free: NDArray[np.intp], spacing: float) -> Floats:
    """Push free nodes apart until none is much nearer to another than `spacing`."""
    count = len(points)
    movable = np.zeros(count)
    movable[free] = 1
    points = np.clip(points + _jitter(count) * 0.1 * movable[:, None], -FRAME / 2, FRAME / 2)
    for step in range(int(np.clip(40_000 / count, 80, 400))):
        if step % 4 == 0:
            pairs = KDTree(points).query_pairs(1.5 * spacing, output_type="ndarray")
            u, v = pairs[movable[pairs].any(axis=1)].T
        apart = points[u] - points[v]
        distance = np.maximum(np.hypot(*apart.T), 1e-6)
        if step % 4 == 0 and not (distance < 0.95 * spacing).any():
            break
        push = 0.6 * np.maximum(spacing - distance, 0) / distance
        for axis, half in enumerate(FRAME / 2):
            along = apart[:, axis] * push
            shift = np.bincount(u, along, count) - np.bincount(v, along, count)
            moved = points[:, axis] + np.clip(shift, -spacing / 2, spacing / 2) * movable
            points[:, axis] = np.clip(moved, -half, half)
    return points


def _jitter(count: int) -> Floats:
    return np.random.default_rng(0).normal(size=(count, 2))
