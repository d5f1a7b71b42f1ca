"""The edges among some nodes, and how much each one matters to the picture."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.drawing.forces import spring_matrix
from lcd_core.graph import Graph

FORWARD, BACKWARD = 1, 2


@dataclass(frozen=True, eq=False)
class Links:
    """`edges` are pairs of places among `count` nodes, the lower first.

    An edge's `closeness` is high where its ends share neighbours, and where it is heavy if weights
    count. `entries` are the edges' places in the graph's `indices`.
    """

    count: int
    edges: Nodes
    entries: Counts
    closeness: Floats

    @classmethod
    def among(cls, graph: Graph, nodes: Nodes, by_weight: bool = False) -> Links:
        indptr, ends, entries = graph.at.induced_entries(nodes)
        count, degrees = len(nodes), np.diff(indptr)
        starts = np.repeat(np.arange(count, dtype=np.int32), degrees)
        linked = np.zeros((count, -(-count // 64) * 64), dtype=bool)
        linked[starts, ends] = True
        once = starts < ends
        u, v, entries = starts[once], ends[once], entries[once]
        rows = np.packbits(linked, axis=1).view(np.uint64)
        shared = np.zeros(len(u))
        for column in rows.T:
            shared += np.bitwise_count(column[u] & column[v])
        closeness = 0.25 + 2.5 * ((shared + 1) / np.minimum(degrees[u], degrees[v])) ** 2
        if by_weight and graph.weights is not None and len(u):
            weights = graph.weights[entries]
            closeness *= np.clip(weights / weights.mean(), 0.02, 50)
        return cls(count, np.column_stack((u, v)), entries, closeness)

    @cached_property
    def degrees(self) -> Counts:
        return np.bincount(self.edges.ravel(), minlength=self.count)

    @cached_property
    def ranks(self) -> Counts:
        """0 for a node's closest edge, 1 for its next, and so on, at the end that ranks it best."""
        ends = self.edges.ravel()
        # A hub is close to everyone. Its edges come second, or they would be all that is seen.
        low, high = np.sort(self.degrees[self.edges], axis=1).T
        order = np.argsort(-np.repeat(self.closeness * np.sqrt(low / high), 2), kind="stable")
        order = order[np.argsort(ends[order].astype(np.uint16), kind="stable")]
        ranks = np.empty(len(ends), dtype=np.int64)
        ranks[order] = np.arange(len(ends)) - (np.cumsum(self.degrees) - self.degrees)[ends[order]]
        best: Counts = np.minimum(ranks[::2], ranks[1::2])
        return best

    def only(self, kept: NDArray[np.bool_] | NDArray[np.intp]) -> Links:
        edges, entries, closeness = self.edges[kept], self.entries[kept], self.closeness[kept]
        return replace(self, edges=edges, entries=entries, closeness=closeness)

    def within(self, chosen: NDArray[np.bool_]) -> Links:
        """The links among the `chosen` nodes, which are numbered afresh."""
        inner = self.only(chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]])
        return replace(inner, count=int(chosen.sum()), edges=(np.cumsum(chosen) - 1)[inner.edges])

    def thinned(self, in_focus: NDArray[np.bool_], query: Nodes, most: int) -> Links:
        """The query's edges and every node's closest, and more of those between nodes in focus."""
        if len(self.edges) <= most:
            return self
        handicap = np.array([6, 4, 1])[in_focus[self.edges].sum(axis=1)]
        need = np.where(self.touching(query), 1, self.ranks * handicap)
        return self.only(np.sort(np.argsort(need, kind="stable")[:most]))

    def touching(self, places: Nodes) -> NDArray[np.bool_]:
        chosen = np.zeros(self.count, dtype=bool)
        chosen[places] = True
        return np.logical_or(chosen[self.edges[:, 0]], chosen[self.edges[:, 1]])

    def springs(self) -> sparse.csr_array:
        """A close edge pulls harder, which parts the groups."""
        smaller = self.degrees[self.edges].min(axis=1)
        return spring_matrix(self.count, self.edges, self.closeness / np.sqrt(smaller))

    def even_springs(self) -> sparse.csr_array:
        """Springs that hold each node about as firmly, so that no clique shrinks to a dot."""
        totals = np.bincount(self.edges.ravel(), np.repeat(self.closeness, 2), self.count)
        low, high = np.sort(totals[self.edges], axis=1).T
        return spring_matrix(self.count, self.edges, self.closeness / (low**0.7 * high**0.3))

    def directions(self, graph: Graph, nodes: Nodes) -> list[int]:
        """For each edge of a directed graph, `FORWARD`, `BACKWARD` or their sum."""
        arcs = graph.at.edges(nodes)
        goes = np.zeros((self.count, self.count), dtype=bool)
        goes[arcs.sources, arcs.targets] = True
        u, v = self.edges.T
        bits: list[int] = (FORWARD * goes[u, v] + BACKWARD * goes[v, u]).tolist()
        return bits
