"""The weights that Kith goes by. It reads them as numbers of edges, so their unit matters."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lcd_core.graph import Graph

HEAVIEST = 3.0
"""A few very heavy edges would pass for communities, so none counts as more median ones."""


def tempered(graph: Graph, capped: bool = True) -> Graph:
    """The graph with its used weights capped, in the unit in which they add up to the same as
    their squares: unequal weights tell less than as many equal ones.
    """
    if graph.used_weights is None:
        return graph
    return graph.at.fact(_Tempered(HEAVIEST if capped else np.inf))


@dataclass(frozen=True)
class _Tempered:
    heaviest: float

    def __call__(self, graph: Graph) -> Graph:
        assert graph.used_weights is not None
        capped = np.minimum(graph.used_weights, self.heaviest * np.median(graph.used_weights))
        capped /= capped.max()
        capped *= np.float32(capped.sum(dtype=np.float64) / np.square(capped).sum(dtype=np.float64))
        return replace(graph, used_weights=capped)
