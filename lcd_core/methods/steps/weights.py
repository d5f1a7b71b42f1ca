"""The weights that a method goes by, and the words for them in its sentences."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.weighting import ROUNDING, Weighting, weighting_of


def weighting(graph: Graph) -> Weighting | None:
    """`graph.used_weights` as kernels take them."""
    return None if graph.used_weights is None else graph.at.fact(_weighting)


def _weighting(graph: Graph) -> Weighting:
    assert graph.used_weights is not None
    return weighting_of(graph.indptr, graph.used_weights)


def rounding(graph: Graph) -> float:
    """The share by which two sums over edges may differ and still be equal."""
    return 0.0 if graph.used_weights is None else ROUNDING


def strengths(graph: Graph, nodes: Nodes) -> NDArray[Any]:
    """The sum of each node's weights, which without weights is its degree."""
    weights = weighting(graph)
    return graph.at.degrees(nodes) if weights is None else weights.strengths[nodes]


def weights_at(graph: Graph, entries: Counts) -> Floats:
    """The weights at these places of `graph.indices`, which without weights are ones."""
    used = graph.used_weights
    return np.ones(len(entries)) if used is None else used[entries].astype(np.float64)


def induced(graph: Graph, nodes: Nodes) -> tuple[Counts, Nodes, Weighting | None]:
    """`graph.at.induced`, with the subgraph's weights."""
    indptr, indices, entries = graph.at.induced_entries(nodes)
    used = graph.used_weights
    return indptr, indices, None if used is None else weighting_of(indptr, used[entries])


def weight_unit(graph: Graph) -> float:
    """What a used weight of 1 is in the user's own unit."""
    return 1.0 if graph.used_weights is None else graph.at.fact(_mean_weight)


def _mean_weight(graph: Graph) -> float:
    return 1.0 if graph.weights is None else float(graph.weights.mean())


def amount(value: float) -> str:
    """A count in full, or a sum of weights to four digits."""
    return f"{value:,.0f}" if 1_000 <= value < 1e15 else f"{value:.4g}"


def degree_word(graph: Graph) -> str:
    return "degree" if graph.used_weights is None else "weighted degree"
