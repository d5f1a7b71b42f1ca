"""The seeding paper's 11 local centralities, and its rule for choosing seeds.

Three things follow the paper's Table 4 and not its formulas: cosine and Jaccard compare closed
neighbourhoods, DE is 0 for a node of degree 1, and CE divides by the egonet's own volume.

With weights, the centralities that add up edges add up their weights. That is our extension. Those
that are shares of pairs or similarities of neighbourhoods have no weighted form.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.detection import as_graph
from lcd_core.errors import OptionError, did_you_mean
from lcd_core.graph import Graph
from lcd_core.kernels.sums import neighbour_sums
from lcd_core.method import WEIGHTS
from lcd_core.methods.steps.weights import rounding, weighting
from lcd_core.seeding.kernels.centralities import (
    local_peaks,
    weights_among_neighbours,
)
from lcd_core.seeding.similarity import similarities

DEFAULT_CENTRALITY = "coredj"
TOLERANCE = 1e-10
"""Centralities this close are equal: sums of the same terms differ in their last digits."""
_threads: ContextVar[int | None] = ContextVar("threads", default=1)
"""For the centralities, which are functions of the graph alone."""


@dataclass(frozen=True)
class Centrality:
    """`values(graph)` has a number for each of `graph.nodes`; higher is more central.

    If it is `weighted`, the values go by the weights of a graph that uses them.
    """

    name: str
    title: str
    family: str
    description: str
    values: Callable[[Graph], Floats]
    weighted: bool = False


def _degree(graph: Graph) -> Floats:
    return np.diff(graph.indptr).astype(np.float64)


def _strength(graph: Graph) -> Floats:
    weights = weighting(graph)
    return _degree(graph) if weights is None else weights.strengths.copy()


def neighbour_degrees(graph: Graph) -> Floats:
    """For each node, the sum of its neighbours' degrees, by weight if weights are used."""
    return neighbour_sums(graph.indptr, graph.indices, _strength(graph))


def _similarities(graph: Graph) -> Floats:
    return similarities(graph, _threads.get())


def _extended_degree(graph: Graph) -> Floats:
    return _strength(graph) + graph.at.fact(neighbour_degrees)


def _accumulated_degree(graph: Graph) -> Floats:
    return _strength(graph) + neighbour_sums(graph.indptr, graph.indices, _extended_degree(graph))


def _triangles(graph: Graph) -> Floats:
    return graph.at.fact(_similarities)[:, 0] / 2


def _node_mass(graph: Graph) -> Floats:
    if graph.used_weights is None:
        return _degree(graph) + _triangles(graph)
    among = weights_among_neighbours(graph.indptr, graph.indices, graph.used_weights)
    return _strength(graph) + among


def _egonet_conductance(graph: Graph) -> Floats:
    volume = _extended_degree(graph)
    return (2 * _node_mass(graph) - volume) / np.where(volume > 0, volume, 1)


def _egonet_density(graph: Graph) -> Floats:
    degree = _degree(graph)
    density = 2 * (degree + _triangles(graph)) / np.maximum(degree * (degree + 1), 1)
    return np.where(degree > 1, density, 0.0)


def _clustering(graph: Graph) -> Floats:
    degree = _degree(graph)
    return 2 * _triangles(graph) / np.maximum(degree * (degree - 1), 1)


def _dominance(column: int) -> Callable[[Graph], Floats]:
    return lambda graph: graph.at.fact(_similarities)[:, column].copy()


def _attachment(graph: Graph) -> Floats:
    return _strength(graph) * graph.at.fact(neighbour_degrees)


_CENTRALITIES = (
    Centrality(
        "d", "Degree", "degree", "How many neighbours a node has.", _strength, weighted=True
    ),
    Centrality(
        "extd",
        "Degree with the neighbours'",
        "degree",
        "A node's edges plus those of its neighbours (extended degree).",
        _extended_degree,
        weighted=True,
    ),
    Centrality(
        "accd",
        "Degree two steps out",
        "degree",
        "A node's edges plus those of its neighbours and of theirs (accumulated degree).",
        _accumulated_degree,
        weighted=True,
    ),
    Centrality(
        "nm",
        "Edges in the neighbourhood",
        "denseness",
        "The number of edges among a node and its neighbours (node mass).",
        _node_mass,
        weighted=True,
    ),
    Centrality(
        "ce",
        "Well cut-off neighbourhood",
        "denseness",
        "How few of the edges of a node and its neighbours leave that group (egonet conductance).",
        _egonet_conductance,
        weighted=True,
    ),
    Centrality(
        "de",
        "Dense neighbourhood",
        "denseness",
        "The share of pairs that are linked among a node and its neighbours (egonet density).",
        _egonet_density,
    ),
    Centrality(
        "lcc",
        "Linked neighbours",
        "denseness",
        "The share of pairs of a node's neighbours that are linked (local clustering).",
        _clustering,
    ),
    Centrality(
        "coredc",
        "Shared neighbours (cosine)",
        "core",
        "How much a node's neighbourhood overlaps each neighbour's, summed (core dominance).",
        _dominance(1),
    ),
    Centrality(
        "coredj",
        "Shared neighbours (Jaccard)",
        "core",
        "The share of their neighbours that a node and each neighbour have in common, summed "
        "(core dominance).",
        _dominance(2),
    ),
    Centrality(
        "coredp",
        "Shared neighbours (Pearson)",
        "core",
        "How many more neighbours a node shares with each neighbour than by chance, summed (core "
        "dominance).",
        _dominance(3),
    ),
    Centrality(
        "coredpa",
        "Hub among hubs",
        "core",
        "A node's degree times each neighbour's, summed (core dominance by preferential "
        "attachment).",
        _attachment,
        weighted=True,
    ),
)


def centralities() -> dict[str, Centrality]:
    """Every centrality by name, in the paper's order."""
    return {centrality.name: centrality for centrality in _CENTRALITIES}


def get_centrality(name: str) -> Centrality:
    """The centrality of this name in any letter case, with or without the paper's "LM-"."""
    known = centralities()
    spelling = str(name).strip().lower().removeprefix("lm-")
    if spelling not in known:
        raise OptionError(
            f"There is no centrality {name!r}.{did_you_mean(spelling, list(known))} "
            f"The centralities are {', '.join(known)}."
        )
    return known[spelling]


def seed_nodes(graph: Graph, centrality: str, threads: int | None = 1) -> Nodes:
    """`find_seeds` as positions."""
    chosen = get_centrality(centrality)
    share = rounding(graph) if chosen.weighted else 0.0
    before = _threads.set(threads)
    try:
        values = chosen.values(graph)
    finally:
        _threads.reset(before)
    peaks = local_peaks(graph.indptr, graph.indices, values, TOLERANCE, share)
    return as_nodes(np.flatnonzero(peaks))


def find_seeds(
    graph: Graph, centrality: str = DEFAULT_CENTRALITY, *, weights: bool = False
) -> list[Any]:
    """The nodes that are at least as central as each of their neighbours, in natural order.

    No two seeds are adjacent: of equally central neighbours, the first in natural order is taken.
    With `weights`, the centralities d, extd, accd, nm, ce and coredpa go by them. The rest can't,
    and give a warning.

    >>> import lcd_core as lcd
    >>> find_seeds(lcd.load("karate"), "coredp")
    ['4', '6', '25', '30']
    """
    graph, chosen = as_graph(graph), get_centrality(centrality)
    if WEIGHTS.parse(weights):
        for note in weight_notes(graph, chosen):
            warnings.warn(note, stacklevel=2)
        graph = graph.using_weights(chosen.weighted)
    return graph.nodes.take(seed_nodes(graph, chosen.name))


def weight_notes(graph: Graph, centrality: Centrality) -> list[str]:
    """Why the seeds don't go by weights that were asked for, if they don't."""
    if not graph.weighted:
        return ["The graph has no weights, so all edges count alike."]
    if centrality.weighted:
        return []
    able = ", ".join(other.name for other in _CENTRALITIES if other.weighted)
    return [
        f"{centrality.title} has no weighted form, so the seeds were chosen without the weights. "
        f"These centralities have one: {able}."
    ]
