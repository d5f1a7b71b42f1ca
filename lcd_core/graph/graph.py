"""The one graph form: simple, undirected, immutable, in compressed sparse rows."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, Weights, frozen
from lcd_core.compat.positions import ByPosition
from lcd_core.graph import conversion, known_sets, lookup, thinning
from lcd_core.graph.names import Name, Names
from lcd_core.graph.node_sets import NodeSets
from lcd_core.graph.positions import Positions
from lcd_core.graph.weights import scaled_to_mean_one
from lcd_core.mapping import mapped_file

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    import pyarrow as pa
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class Node:
    """One node. Its `label` is its name where it has no other, and `degree` counts neighbours."""

    name: Any
    label: str
    degree: int
    attributes: dict[str, Any]


@dataclass(eq=False, repr=False)
class Graph(ByPosition):
    """A graph as `load` returns it.

    `nodes` are the names. `labels` and each of `attributes` have one entry a node, null where
    there is none. `notes` tell how the graph was read, and `doubts` are those of them that
    question the reading. `path` is the binary file that the arrays map, if any.

    Inside the library a node is its position in `nodes`, and `at` has what works on positions.
    A node's neighbours are the sorted `indices[indptr[node]:indptr[node + 1]]`. Three arrays may
    stand beside `indices`, each None where it does not apply:

    - `weights`, finite and positive, the same at both ends of an edge;
    - `arcs`, for a directed graph: the weight of the arc to that neighbour (1 without weights),
      or 0 if the only arc comes from it;
    - `used_weights`, which methods go by. Only the copy from `using_weights` has them.

    >>> import lcd_core as lcd
    >>> graph = lcd.load("karate")
    >>> len(graph), "9" in graph, graph.node(1).degree
    (34, True, 16)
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
    doubts: list[str] = field(default_factory=list)
    weights: Floats | None = None
    arcs: NDArray[Any] | None = None
    used_weights: Weights | None = None

    def __post_init__(self) -> None:
        self.indptr = frozen(self.indptr, np.int64)
        self.indices = frozen(self.indices, np.int32)
        if self.weights is not None:
            self.weights = frozen(self.weights, np.float64)
        if self.arcs is not None:
            self.arcs = frozen(self.arcs, np.uint8 if self.weights is None else np.float64)
        if self.used_weights is not None:
            self.used_weights = frozen(self.used_weights, np.float32)
        self.mapped_file = mapped_file(self.indices)
        self._facts: dict[object, Any] = {}
        self._facts_lock = threading.RLock()
        self._free_scratch: list[Nodes] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, tuple(getattr(self, name) for name in self.__dataclass_fields__)

    def __repr__(self) -> str:
        kinds = "".join(f", {kind}" for kind in ("weighted", "directed") if getattr(self, kind))
        return f"<Graph {self.title!r}: {self.n_nodes:,} nodes, {self.n_edges:,} edges{kinds}>"

    def __len__(self) -> int:
        return self.n_nodes

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Any]:
        return iter(self.nodes)

    def __contains__(self, name: object) -> bool:
        """Whether `node` would find it: by name, or by a label that only one node has."""
        return isinstance(name, Hashable) and lookup.find(self, name) is not None

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def n_edges(self) -> int:
        """Two opposite arcs are one edge."""
        return len(self.indices) // 2

    @property
    def weighted(self) -> bool:
        """Whether the edges have weights. Methods use them only when given `weights=True`."""
        return self.weights is not None

    @property
    def directed(self) -> bool:
        """Whether the edges have directions. These are drawn and exported; no method uses them."""
        return self.arcs is not None

    @cached_property
    def truth(self) -> list[frozenset[Any]]:
        """The known communities, as names; empty when there are none."""
        return [self.at.name_set(members) for members in self.true_sets]

    @cached_property
    def truth_names(self) -> list[str]:
        """What each of `truth` is called. A group without a name is called by its number."""
        given = self.true_sets.names or [""] * len(self.true_sets)
        return [name or f"Known group {number}" for number, name in enumerate(given, start=1)]

    def node(self, name: Name) -> Node:
        """The node with this name, or with this unique label."""
        at = self.index(name)
        values = {title: column[at].as_py() for title, column in self.attributes.items()}
        known = {title: value for title, value in values.items() if value is not None}
        return Node(self.nodes[at], self.at.label(at), self.at.degree(at), known)

    def neighbors(self, name: Name) -> list[Any]:
        """The names of a node's neighbours, in natural order."""
        return self.nodes.take(self.at.adjacent(self.index(name)))

    def index(self, name: Name) -> int:
        """The position of the node with this name, or with this unique label."""
        return lookup.position_of(self, name)

    def search(self, text: str, most: int = 20) -> list[int]:
        """Positions of the nodes whose name, label or attributes hold `text`, best first."""
        return lookup.search(self, text, most)

    def with_truth(
        self, communities: Iterable[Iterable[Name]], names: Sequence[str] | None = None
    ) -> Graph:
        """This graph with other known communities. Members that it lacks are told in `notes`."""
        true_sets, notes, n_missing = known_sets.resolve(self, communities, names)
        doubts = [*self.doubts, *notes] if n_missing > true_sets.n_covered else self.doubts
        notes = [*self.notes, *notes]
        return replace(self, true_sets=true_sets, notes=notes, doubts=doubts, path=None)

    def with_min_weight(self, least: float) -> Graph:
        """This graph without the edges that weigh under `least`. Every node stays."""
        return thinning.with_min_weight(self, least)

    def to_frame(self, what: str = "edges") -> pd.DataFrame:
        """The "edges" (source, target, and weight if any), or the "nodes" with their attributes."""
        return conversion.to_frame(self, what)

    def to_networkx(self) -> nx.Graph:
        """A networkx `Graph`, or `DiGraph` if directed, with labels, attributes and "weight"."""
        return conversion.to_networkx(self)

    def to_scipy(self) -> csr_array:
        """The adjacency matrix in the order of `nodes`, with the weights or with ones."""
        return conversion.to_scipy(self)

    def using_weights(self, used: bool = True) -> Graph:
        """The graph as a method sees it: with `used_weights` if asked, unless all are equal."""
        if used == (self.used_weights is not None) or self.weights is None:
            return self
        return self.at.fact(_with_other_use) or self

    @property
    def at(self) -> Positions:
        """What works on positions in `nodes`. It is for those who write methods."""
        return Positions(self)


def _with_other_use(graph: Graph) -> Graph | None:
    if graph.used_weights is not None:
        return replace(graph, used_weights=None)
    scaled = scaled_to_mean_one(graph.weights)
    return None if scaled is None else replace(graph, used_weights=scaled, path=None)
