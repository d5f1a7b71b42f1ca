"""The edges inside and around a set of nodes, from which the greedy methods' measures are made."""

import numpy as np

from lcd_core.arrays import Counts, Nodes, gather_rows, row_entries
from lcd_core.graph import Graph
from lcd_core.methods.steps.weights import weights_at


def inner_degrees(graph: Graph, nodes: Nodes) -> Counts:
    """For each of the sorted `nodes`, its edges to the others."""
    return np.diff(graph.at.induced(nodes)[0])


def inner_and_cut(graph: Graph, nodes: Nodes) -> tuple[float, float]:
    """The edges inside the sorted `nodes`, and the edges that leave them, by weight if used."""
    entries = row_entries(graph.indptr, nodes)[1]
    weights, is_inner = weights_at(graph, entries), np.isin(graph.indices[entries], nodes)
    return float(weights[is_inner].sum()) / 2, float(weights[~is_inner].sum())


def rim(graph: Graph, nodes: Nodes) -> Nodes:
    """The neighbours of a set that are not in it."""
    return np.setdiff1d(gather_rows(graph.indptr, graph.indices, nodes)[1], nodes)
