"""The one graph form: simple, undirected, immutable, in compressed sparse rows."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from lcd_core.arrays import Counts, Nodes, frozen, gather_rows
from lcd_core.graph import lookup
from lcd_core.graph.names import Name, Names
from lcd_core.graph.node_sets import NodeSets
from lcd_core.graph.scratch import Loan

if TYPE_CHECKING:
    import pyarrow as pa

Fact = TypeVar("Fact")


@dataclass(eq=False, repr=False)
class Graph:
    """A graph as `load` returns it.

    Inside the library a node is its position in `nodes`, and its neighbours are the sorted
    `indices[indptr[node]:indptr[node + 1]]`. `labels` and each of `attributes` have one entry a
    node, null where there is none. `path` is the binary file that the arrays map, if any.
    """

    indptr: Counts
    indices: Nodes
    nodes: Names
    labels: pa.Array | None = None
    attributes: Mapping[str, pa.Array] = field(default_factory=dict)
    true_sets: NodeSets = field(default_factory=lambda: NodeSets.of([]))
    notes: list[str] = field(default_factory=list)
    title: str = "graph"
    path: str | None = None

    def __post_init__(self) -> None:
        self.indptr = frozen(self.indptr, np.int64)
        self.indices = frozen(self.indices, np.int32)
        self._facts: dict[object, Any] = {}
        self._facts_lock = threading.RLock()
        self._free_scratch: list[Nodes] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, tuple(getattr(self, name) for name in self.__dataclass_fields__)

    def __repr__(self) -> str:
        return f"<Graph {self.title!r}: {self.n_nodes:,} nodes, {self.n_edges:,} edges>"

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @cached_property
    def truth(self) -> list[frozenset[Any]]:
        """The known communities, as names; empty when there are none."""
        return [self.name_set(members) for members in self.true_sets]

    def neighbors(self, name: Name) -> list[Any]:
        """The names of a node's neighbours, in natural order."""
        return self.nodes.take(self.adjacent(self.index(name)))

    def index(self, name: Name) -> int:
        """The position of the node with this name, or with this unique label."""
        return lookup.position_of(self, name)

    def search(self, text: str, most: int = 20) -> list[int]:
        """Positions of the nodes whose name, label or attributes hold `text`, best first."""
        return lookup.search(self, text, most)

    def with_truth(self, communities: Iterable[Iterable[Name]]) -> Graph:
        """This graph with other known communities. Members that it lacks are told in `notes`."""
        true_sets, notes = lookup.resolve_sets(self, communities)
        return replace(self, true_sets=true_sets, notes=[*self.notes, *notes], path=None)

    # What follows works on positions.

    def adjacent(self, node: int) -> Nodes:
        return self.indices[self.indptr[node] : self.indptr[node + 1]].copy()

    def degree(self, node: int) -> int:
        return int(self.indptr[node + 1] - self.indptr[node])

    def degrees(self, nodes: Nodes) -> Counts:
        return self.indptr[nodes + 1] - self.indptr[nodes]

    def name_set(self, nodes: Nodes) -> frozenset[Any]:
        return frozenset(self.nodes.take(nodes))

    def label(self, node: int) -> str:
        """What a person calls the node: its label if it has one, else its name."""
        label = None if self.labels is None else self.labels[node].as_py()
        return str(label or self.nodes[node])

    def induced(self, nodes: Nodes) -> tuple[Counts, Nodes]:
        """The subgraph on sorted `nodes`, renumbered from 0, as read-only CSR arrays."""
        offsets, ends = gather_rows(self.indptr, self.indices, nodes)
        with self.scratch() as slot:
            slot[nodes] = np.arange(1, len(nodes) + 1)
            local = slot[ends]
            slot[nodes] = 0
        kept = np.flatnonzero(local)
        return frozen(kept.searchsorted(offsets), np.int64), frozen(local[kept] - 1, np.int32)

    def conductance(self, nodes: Nodes) -> float:
        """Cut over the smaller of the two sides' volumes; 0 when no edge leaves the set."""
        _, ends = gather_rows(self.indptr, self.indices, nodes)
        with self.scratch() as inside:
            inside[nodes] = 1
            cut = len(ends) - int(np.count_nonzero(inside[ends]))
            inside[nodes] = 0
        return cut / min(len(ends), len(self.indices) - len(ends)) if cut else 0.0

    def scratch(self) -> Loan:
        """`with graph.scratch() as slot:` lends a zeroed array with one int32 a node."""
        return Loan(self._free_scratch, self.n_nodes)

    def fact(self, compute: Callable[[Graph], Fact]) -> Fact:
        """`compute(graph)`, worked out on first use and then kept."""
        if compute not in self._facts:
            with self._facts_lock:
                if compute not in self._facts:
                    self._facts[compute] = compute(self)
        kept: Fact = self._facts[compute]
        return kept
