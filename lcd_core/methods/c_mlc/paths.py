"""C-MLC's first stage: from each neighbour of the query, walk to a centroid."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.methods.c_mlc.kernels import similarities

MAX_WORK = 150_000_000
"""Edges that all the similarities of one query may read."""
MOST_PATHS = 500
MOST_STEPS = 100

_TIE = 1e-12


@dataclass(eq=False)
class Explorer:
    """Explores the paths of one query. Each node's next step is worked out once."""

    graph: Graph
    beta: float
    gamma: int | None
    random_state: int
    limited: bool = False
    _work_left: int = MAX_WORK
    _next: dict[int, int] = field(default_factory=dict)

    def paths(self, query: int, omega: int | None) -> list[list[int]]:
        """One path for each of at most `omega` neighbours."""
        degree = self.graph.at.degree(query)
        wanted = min(degree, omega or degree)
        self.limited = wanted > MOST_PATHS
        starts = self._sampled_neighbours(query, min(wanted, MOST_PATHS))
        return [self._extended([query, start]) for start in starts.tolist()]

    def similarity(self, node: int, other: int) -> float:
        return float(self._similarities(node, np.array([other], np.int32), MAX_WORK)[0][0])

    def _extended(self, path: list[int]) -> list[int]:
        while len(path) <= MOST_STEPS and (self._work_left > 0 or path[-1] in self._next):
            step = self._most_similar(path[-1])
            if step in path:
                return path
            path.append(step)
        self.limited = True
        return path

    def _most_similar(self, node: int) -> int:
        if node not in self._next:
            others = self._sampled_neighbours(node, self.gamma)
            values, work = self._similarities(node, others, self._work_left)
            self._work_left -= work
            self.limited |= self._work_left < 0
            scores = values.tolist()
            enough = max(scores) - _TIE
            self._next[node] = int(others[next(i for i, s in enumerate(scores) if s >= enough)])
        return self._next[node]

    def _similarities(self, node: int, others: Nodes, max_work: int) -> tuple[np.ndarray, int]:
        graph = self.graph
        with graph.at.scratch() as slot:
            return similarities(
                graph.indptr, graph.indices, slot, node, others, self.beta, max_work
            )

    def _sampled_neighbours(self, node: int, most: int | None) -> Nodes:
        neighbours = self.graph.at.adjacent(node)
        if most is None or len(neighbours) <= most:
            return neighbours
        random = np.random.default_rng([self.random_state, node])
        return np.sort(random.choice(neighbours, most, replace=False))


def group_by_centroid(graph: Graph, paths: list[list[int]]) -> dict[int, list[list[int]]]:
    """A path's centroid is the one of its last two nodes with more edges, else the later one."""
    groups: dict[int, list[list[int]]] = {}
    for path in paths:
        centroid = max(path[-2:], key=lambda node: (graph.at.degree(node), node))
        groups.setdefault(centroid, []).append(path)
    return dict(sorted(groups.items()))
