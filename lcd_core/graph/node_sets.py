"""Many sets of nodes in two arrays: ground truth, covers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, frozen, row_entries


class NodeSets:
    """Set i is `members[indptr[i]:indptr[i + 1]]`, sorted. `names` has one for each, if any."""

    names: list[str] | None = None

    def __init__(self, indptr: Counts, members: Nodes, names: Sequence[str] | None = None) -> None:
        self.names = None if names is None else list(names)
        self.indptr: Counts = frozen(indptr, np.int64)
        self.members: Nodes = frozen(members, np.int32)

    @classmethod
    def of(cls, sets: Iterable[Iterable[int]], names: Sequence[str] | None = None) -> NodeSets:
        """From collections of node positions, in any order and with repeats."""
        rows = [np.unique(as_nodes(nodes)) for nodes in sets]
        indptr = np.cumsum([0, *map(len, rows)])
        return cls(indptr, np.concatenate(rows) if rows else as_nodes([]), names)

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def __getitem__(self, number: int) -> Nodes:
        return self.members[self.indptr[number] : self.indptr[number + 1]].copy()

    def __iter__(self) -> Iterator[Nodes]:
        return (self[number] for number in range(len(self)))

    @cached_property
    def sizes(self) -> Counts:
        return np.diff(self.indptr)

    def holding(self, node: int) -> Nodes:
        """The numbers of the sets that hold this node."""
        nodes, owners = self._by_node
        first = nodes.searchsorted(np.int32(node), "left")
        return owners[first : nodes.searchsorted(np.int32(node), "right")]

    def memberships(self, nodes: Nodes) -> tuple[Nodes, Nodes]:
        """A node and a set's number for each time that one of `nodes` is in a set."""
        held, owners = self._by_node
        bounds = np.column_stack([held.searchsorted(nodes, side) for side in ("left", "right")])
        _, entries = row_entries(bounds.ravel(), as_nodes(range(0, bounds.size, 2)))
        return held[entries], owners[entries]

    @cached_property
    def n_covered(self) -> int:
        """How many nodes are in any set."""
        return len(np.unique(self.members))

    def within(self, nodes: Nodes) -> NodeSets:
        """Each set cut down to these nodes."""
        kept = np.flatnonzero(np.isin(self.members, nodes))
        return NodeSets(kept.searchsorted(self.indptr), self.members[kept], self.names)

    @cached_property
    def _by_node(self) -> tuple[Nodes, Nodes]:
        order = np.argsort(self.members, kind="stable")
        owners = np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)
        return self.members[order], owners[order]
