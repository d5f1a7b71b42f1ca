"""What the methods that factorise a sample share: its components, as communities and as marks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.stages import Groups, HeatMap, Scores

SLACK = 1e-9
"""A membership of exactly the threshold counts, however it was rounded."""


@dataclass(frozen=True, eq=False)
class Components:
    """`shares[i, c]` is how much `nodes[i]` belongs to component c, whose members are `sets[c]`.

    The first `found` components are the query's communities, in the result's order.
    """

    nodes: Nodes
    shares: Floats
    sets: list[Nodes]
    found: int

    @classmethod
    def around(
        cls, graph: Graph, query: int, nodes: Nodes, shares: Floats, sets: Sequence[Nodes]
    ) -> Components:
        """Put first the distinct sets that hold the query, by rising conductance."""
        holding = {sets[c].tobytes(): c for c in range(len(sets)) if query in sets[c]}
        first = sorted(holding.values(), key=lambda c: (graph.at.conductance(sets[c]), c))
        order = first + [c for c in range(len(sets)) if c not in first]
        return cls(nodes, shares[:, order], [sets[c] for c in order], len(first))

    @property
    def communities(self) -> list[Nodes]:
        return self.sets[: self.found]

    def shares_of(self, node: int) -> Floats:
        shares: Floats = self.shares[self.nodes.searchsorted(node)]
        return shares

    def named_shares(self, graph: Graph) -> list[dict[Any, float]]:
        """For each community, its members' memberships."""
        return [
            dict(
                zip(
                    graph.nodes.take(members),
                    self.shares[self.nodes.searchsorted(members), number].tolist(),
                    strict=True,
                )
            )
            for number, members in enumerate(self.communities)
        ]

    def groups(self) -> Groups:
        return Groups(self._labels(), self.sets)

    def scores(self, number: int, always: bool = False) -> Scores:
        label = f"Membership in {self._labels()[number].lower()}"
        return Scores(
            label, self.nodes, self.shares[:, number], community=None if always else number
        )

    def heat_map(self) -> HeatMap:
        order = np.lexsort((-self.shares.max(axis=1), self.shares.argmax(axis=1)))
        return HeatMap("Membership", self._labels(), self.nodes[order], self.shares[order].T)

    def _labels(self) -> list[str]:
        return [
            f"{'Community' if number < self.found else 'Component'} {number + 1}"
            for number in range(len(self.sets))
        ]
