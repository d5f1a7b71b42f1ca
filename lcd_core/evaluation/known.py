"""The known communities that count in an experiment, and which of them hold each node."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets


@dataclass(frozen=True)
class Known:
    """`sets` are distinct, and `holders[v]` has the numbers of those that hold node v."""

    sets: NodeSets
    holders: NodeSets

    @property
    def memberships(self) -> Counts:
        return self.holders.sizes

    def holding(self, node: int) -> list[Nodes]:
        """The sets against which this node's answers are scored."""
        return [self.sets[number] for number in self.holders[node].tolist()]


def known_communities(graph: Graph, sizes: tuple[int, int] | None = None) -> Known:
    """The graph's distinct true sets of a size within `sizes`, worked out once."""
    return graph.at.fact(_WithinSizes(*(sizes or (1, graph.n_nodes))))


@dataclass(frozen=True)
class _WithinSizes:
    low: int
    high: int

    def __call__(self, graph: Graph) -> Known:
        truth = graph.true_sets
        fitting = np.flatnonzero((self.low <= truth.sizes) & (truth.sizes <= self.high)).tolist()
        distinct = as_nodes({truth[number].tobytes(): number for number in fitting}.values())
        sets = NodeSets(*gather_rows(truth.indptr, truth.members, distinct))
        owners = np.repeat(np.arange(len(sets), dtype=np.int32), sets.sizes)
        starts = np.cumsum(np.bincount(sets.members + 1, minlength=graph.n_nodes + 1))
        return Known(sets, NodeSets(starts, owners[np.argsort(sets.members, kind="stable")]))
