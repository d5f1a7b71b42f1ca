"""The weights that Kith goes by. It reads them as numbers of edges, so their unit matters."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lcd_core.graph import Graph

HEAVIEST = 3.0
"""Weights are held within this factor of their median. Otherwise a few very heavy edges would pass
for a community, and a part of the graph with only light ones would show none."""


def tempered(graph: Graph, clipped: bool = True) -> Graph:
    """The graph with its used weights clipped, in the unit in which they add up to the same as
    their squares: unequal weights tell less than as many equal ones.
    """
    if graph.used_weights is None:
        return graph
    return graph.at.fact(_Tempered(HEAVIEST if clipped else np.inf))


@dataclass(frozen=True)
class _Tempered:
    factor: float

    def __call__(self, graph: Graph) -> Graph:
        assert graph.used_weights is not None
        median = float(np.median(graph.used_weights))
        weights = graph.used_weights.clip(median / self.factor, median * self.factor)
        weights /= weights.max()
        weights *= float(weights.sum(dtype=np.float64) / np.square(weights).sum(dtype=np.float64))
        return replace(graph, used_weights=weights)
