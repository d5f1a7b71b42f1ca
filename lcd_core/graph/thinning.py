"""Leaving out the light edges of a graph that is already read."""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from lcd_core.errors import OptionError

if TYPE_CHECKING:
    from lcd_core.graph.graph import Graph


def with_min_weight(graph: Graph, least: float) -> Graph:
    """The graph without the edges that weigh under `least`. Every node stays where it was."""
    if not isinstance(least, Real) or math.isnan(least):
        raise OptionError(f"min_weight must be a number, not {least!r}.")
    if graph.weights is None:
        raise OptionError("The edges have no weights to compare with the least weight.")
    kept = np.flatnonzero(graph.weights >= least)
    dropped = (len(graph.indices) - len(kept)) // 2
    if dropped == 0:
        return graph
    note = f"Left out {dropped:,} of {graph.n_edges:,} edges, for a weight under {least:g}."
    return replace(
        graph,
        indptr=kept.searchsorted(graph.indptr),
        indices=graph.indices[kept],
        weights=graph.weights[kept],
        arcs=None if graph.arcs is None else graph.arcs[kept],
        used_weights=None,
        notes=[*graph.notes, note],
        path=None,
    )
