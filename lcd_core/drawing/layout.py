"""The layout of a graph in which no node matters more than another."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from lcd_core.arrays import Floats
from lcd_core.drawing.forces import FRAME, Field, by_distances, cooling, make_room, settle
from lcd_core.drawing.links import Links
from lcd_core.drawing.polish import evened, off_edges

Mask = NDArray[np.bool_]

_MOST_POLISHED = 150
_DENSE = 4.5
"""Edges to a node, above which edges cross nodes wherever these stand."""
_GRAVITY = np.array([0.03, 0.075])


def spacing_for(count: int, area: float = float(FRAME.prod())) -> float:
    """The least distance between two of `count` nodes."""
    return float(min(66.0, 0.52 * np.sqrt(area / max(count, 1))))


def spacing_of(points: Floats, chosen: Mask) -> float:
    """The distance from their neighbours by which to size the `chosen` nodes."""
    if len(points) < 2 or not chosen.any():
        return spacing_for(1)
    nearest = np.sort(KDTree(points).query(points[chosen], k=2)[0][:, 1])
    return min(spacing_for(1), 1.1 * float(nearest[len(nearest) // 50]))


def arrange(links: Links) -> Floats:
    """Lay out a graph so that it fills the frame."""
    count, edges = links.count, links.edges
    if count <= 1:
        return np.zeros((count, 2))
    springs, free = links.springs(), np.arange(count)
    is_small = count <= _MOST_POLISHED
    points = (by_distances(springs, count) if is_small else by_distances(springs)) * np.sqrt(count)
    limits = cooling(0.25 * np.sqrt(count), 0.1, int(np.clip(60_000 / count, 120, 400)))
    steps = [(limit, 1.0) for limit in limits]
    points = settle(points, free, springs, Field(np.ones(count), _GRAVITY), steps)
    density = len(edges) / count
    if is_small and density > 0:
        # In a dense graph all distances are short, and evening them out would blur the groups.
        share = np.interp(density, (3.2, _DENSE + 0.5), (1, 0.3))
        even = evened(points, springs.astype(np.float64).power(-0.3))
        points = share * even / even.std() + (1 - share) * points / points.std()
    # A handful of nodes would look lost in the corners.
    half = FRAME / 2 * min(1.0, np.sqrt(count / 24))
    spacing, rounds = spacing_for(count), int(np.clip(40_000 / count, 80, 400))
    points = fitted(points, half)
    if density > _DENSE:
        # Dense groups have shrunk to knots. Slack springs let them take the room between them.
        field, steps = Field.filling(half, np.ones(count)), [(20.0, 4.0)] * 30 + [(3.0, 4.0)] * 10
        points = fitted(settle(points, free, links.even_springs(), field, steps), half)
    points = make_room(points, free, spacing, rounds)
    if is_small and 0 < density < _DENSE:
        for _ in range(min(40, 250_000 // (count * len(edges)))):
            points = make_room(off_edges(points, edges, 0.42 * spacing), free, spacing, rounds)
    return points


def fitted(points: Floats, half: Floats) -> Floats:
    """Draw in the stragglers, and take the turn at which the graph fills most of the box."""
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
