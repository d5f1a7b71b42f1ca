"""The nodes within some steps of a start, grown one step at a time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph.graph import Graph
from lcd_core.kernels.rings import next_ring


class Ball:
    """`rings[i]` are the nodes i steps away; `marks` is i + 1 for them, and 0 for all others."""

    def __init__(self, graph: Graph, centre: Nodes, marks: Nodes) -> None:
        self._graph = graph
        self.rings = [centre]
        self.marks = marks
        self.size = len(centre)
        marks[centre] = 1

    @property
    def radius(self) -> int:
        return len(self.rings) - 1

    def next_cost(self) -> int:
        """The edges that `grow` would read."""
        return int(self._graph.at.degrees(self.rings[-1]).sum())

    def grow(self, most_nodes: int | None = None) -> Nodes:
        """Add the next ring, or its first part if the ball would pass `most_nodes`."""
        graph = self._graph
        room = max(0, (most_nodes or graph.n_nodes) - self.size)
        mark = len(self.rings) + 1
        ring = next_ring(graph.indptr, graph.indices, self.rings[-1], self.marks, mark, room)
        self.rings.append(ring)
        self.size += len(ring)
        return ring

    def nodes(self) -> Nodes:
        return np.sort(np.concatenate(self.rings))


@contextmanager
def ball_around(graph: Graph, centre: Nodes) -> Iterator[Ball]:
    with graph.at.scratch() as marks:
        ball = Ball(graph, centre, marks)
        yield ball
        for ring in ball.rings:
            marks[ring] = 0
