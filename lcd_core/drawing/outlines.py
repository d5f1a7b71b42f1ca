"""Outlines that hold a set's nodes and leave the others out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from lcd_core.arrays import Floats, Nodes
from lcd_core.drawing.inks import Coat, Ink, Key

_CELL = 7.0
_SMOOTHING = 1.1


class Outline(NamedTuple):
    """Closed loops. Each point is a place in the view and a shift from it, so it follows a drag."""

    loops: list[list[float]]
    ink: Ink

    def key(self, label: str) -> Key:
        tint, line = self.coats
        return Key(label, (Coat("square", 7, tint), Coat("square", 7, line)))

    @property
    def coats(self) -> tuple[Ink, Ink]:
        return Ink(self.ink.fill, alpha=self.ink.alpha), self.ink._replace(fill="", alpha=0.85)

    def to_data(self) -> dict[str, object]:
        return {"loops": self.loops, "inks": [ink._asdict() for ink in self.coats]}


def outline_around(points: Floats, places: Nodes, margin: float, ink: Ink) -> Outline:
    """The line `margin` from the `places`, with the gaps between them closed."""
    from contourpy import contour_generator
    from scipy.ndimage import distance_transform_edt, gaussian_filter

    inside = points[places]
    tree = KDTree(inside)
    gaps, nearest = tree.query(inside, k=[*range(1, min(4, len(inside)) + 1)])
    usual_gap = float(np.median(gaps[:, -1]))
    closing = float(np.clip(2 * usual_gap, 90, 220))
    # Lines to each node's nearest fellows hold together a set whose nodes are few and far apart.
    starts, ranks = np.nonzero(gaps <= 1.5 * usual_gap)
    shares = np.linspace(0, 1, 2 + int(usual_gap / _CELL / 2))[:, None, None]
    bridges = inside[starts] * shares + inside[nearest[starts, ranks]] * (1 - shares)
    corner = inside.min(axis=0) - margin - closing - 2 * _CELL
    shape = np.ceil((inside.max(axis=0) + margin + closing + 2 * _CELL - corner) / _CELL) + 1

    def distance_from(chosen: Floats) -> Floats:
        cells = np.round((chosen - corner) / _CELL).astype(int)
        cells = cells[((cells >= 0) & (cells < shape)).all(axis=1)]
        is_empty = np.ones(shape.astype(int), dtype=bool)
        is_empty[cells[:, 0], cells[:, 1]] = False
        return distance_transform_edt(is_empty) * _CELL if len(cells) else is_empty * 1e3

    # Growing the set by `closing` and shrinking it again fills what lies between its nodes.
    grown = distance_from(bridges.reshape(-1, 2)) <= margin + closing
    height = distance_transform_edt(grown) * _CELL - closing
    ours, theirs = distance_from(inside), distance_from(np.delete(points, places, axis=0))
    height = np.minimum(height, np.maximum(theirs - margin, (theirs - ours) / 2))
    smooth = gaussian_filter(height, _SMOOTHING)
    loops = []
    for line in contour_generator(z=smooth.T, line_type="Separate").lines(0):
        loop = np.asarray(line, dtype=float)[:-1] * _CELL + corner
        anchors = places[tree.query(loop)[1]]
        shifts = (loop - points[anchors]).round(1)
        loops.append(np.column_stack((anchors, shifts)).ravel().tolist())
    return Outline(loops, ink)
