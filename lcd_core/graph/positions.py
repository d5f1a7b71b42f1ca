"""`Graph.at`: what methods ask of a graph, with nodes as positions in `Graph.nodes`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, frozen, row_entries
from lcd_core.graph.scratch import ScratchArray
from lcd_core.kernels.conductance import conductance

if TYPE_CHECKING:
    from lcd_core.graph.graph import Graph

Fact = TypeVar("Fact")


class Edges(NamedTuple):
    """Each edge once, or each arc of a directed graph. `weights` are the user's own."""

    sources: Nodes
    targets: Nodes
    weights: Floats | None


class Positions:
    __slots__ = ("_graph",)

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def adjacent(self, node: int) -> Nodes:
        graph = self._graph
        return graph.indices[graph.indptr[node] : graph.indptr[node + 1]].copy()

    def degree(self, node: int) -> int:
        return int(self._graph.indptr[node + 1] - self._graph.indptr[node])

    def degrees(self, nodes: Nodes) -> Counts:
        return self._graph.indptr[nodes + 1] - self._graph.indptr[nodes]

    def name_set(self, nodes: Nodes) -> frozenset[Any]:
        return frozenset(self._graph.nodes.take(nodes))

    def label(self, node: int) -> str:
        """What a person calls the node: its label if it has one, else its name."""
        graph = self._graph
        label = None if graph.labels is None else graph.labels[node].as_py()
        return str(label or graph.nodes[node])

    def induced(self, nodes: Nodes) -> tuple[Counts, Nodes]:
        """The subgraph on sorted `nodes`, renumbered from 0, as read-only CSR arrays."""
        return self.induced_entries(nodes)[:2]

    def induced_entries(self, nodes: Nodes) -> tuple[Counts, Nodes, Counts]:
        """`induced`, and where its edges are in `indices`, by which to take their weights."""
        offsets, entries = row_entries(self._graph.indptr, nodes)
        with self.scratch() as slot:
            slot[nodes] = np.arange(1, len(nodes) + 1)
            local = slot[self._graph.indices[entries]]
            slot[nodes] = 0
        kept = np.flatnonzero(local)
        indptr = frozen(kept.searchsorted(offsets), np.int64)
        return indptr, frozen(local[kept] - 1, np.int32), entries[kept]

    def edges(self, nodes: Nodes | None = None) -> Edges:
        """All edges, or those among sorted `nodes`, with their ends as places in `nodes`."""
        graph = self._graph
        entries: Any
        if nodes is None:
            indptr, targets, entries = graph.indptr, graph.indices, slice(None)
        else:
            indptr, targets, entries = self.induced_entries(nodes)
        sources = np.arange(len(indptr) - 1, dtype=np.int32).repeat(np.diff(indptr))
        kept = sources < targets if graph.arcs is None else graph.arcs[entries] > 0
        values = graph.weights if graph.arcs is None or graph.weights is None else graph.arcs
        return Edges(
            sources[kept], targets[kept], None if values is None else values[entries][kept]
        )

    def cut_and_volume(self, nodes: Nodes, weights: Floats | None = None) -> tuple[float, float]:
        """The edge ends that leave a set, and all its edge ends: counted, or by these weights."""
        _, entries = row_entries(self._graph.indptr, nodes)
        with self.scratch() as inside:
            inside[nodes] = 1
            leaves = inside[self._graph.indices[entries]] == 0
            inside[nodes] = 0
        if weights is None:
            return int(np.count_nonzero(leaves)), len(entries)
        own = weights[entries]
        return float(own[leaves].sum()), float(own.sum())

    def conductance(self, nodes: Nodes) -> float:
        """Cut over the smaller of the two sides' volumes; 0 when no edge leaves the set.

        It is by weight on a graph that is `using_weights`.
        """
        graph = self._graph
        weights = None if graph.used_weights is None else graph.weights
        cut, volume = self.cut_and_volume(nodes, weights)
        total = len(graph.indices) if weights is None else self.fact(_total_weight)
        return conductance(cut, volume, total)

    def scratch(self) -> ScratchArray:
        """`with graph.at.scratch() as slot:` lends a zeroed array with one int32 a node."""
        return ScratchArray(self._graph._free_scratch, len(self._graph.indptr) - 1)

    def fact(self, compute: Callable[[Graph], Fact]) -> Fact:
        """`compute(graph)`, worked out on first use and then kept."""
        graph = self._graph
        if compute not in graph._facts:
            with graph._facts_lock:
                if compute not in graph._facts:
                    graph._facts[compute] = compute(graph)
        kept: Fact = graph._facts[compute]
        return kept


def _total_weight(graph: Graph) -> float:
    return 0.0 if graph.weights is None else float(graph.weights.sum())
