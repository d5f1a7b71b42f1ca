"""The seeding paper's 11 local centralities, and its rule for choosing seeds.

Three things follow the paper's Table 4 and not its formulas: cosine and Jaccard compare closed
neighbourhoods, DE is 0 for a node of degree 1, and CE divides by the egonet's own volume.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.detection import as_graph
from lcd_core.errors import OptionError, did_you_mean
from lcd_core.graph import Graph
from lcd_core.seeding.kernels.centralities import local_peaks, neighbour_sums, similarity_sums

DEFAULT_CENTRALITY = "coredj"
TOLERANCE = 1e-10
"""Centralities this close are equal: sums of the same terms differ in their last digits."""


@dataclass(frozen=True)
class Centrality:
    """`values(graph)` has a number for each of `graph.nodes`; higher is more central."""

    name: str
    title: str
    family: str
    description: str
    values: Callable[[Graph], Floats]


def _degree(graph: Graph) -> Floats:
    return np.diff(graph.indptr).astype(np.float64)


def neighbour_degrees(graph: Graph) -> Floats:
    return neighbour_sums(graph.indptr, graph.indices, _degree(graph))


def _similarities(graph: Graph) -> Floats:
    return similarity_sums(graph.indptr, graph.indices)


def _extended_degree(graph: Graph) -> Floats:
    return _degree(graph) + graph.at.fact(neighbour_degrees)


def _accumulated_degree(graph: Graph) -> Floats:
    return _degree(graph) + neighbour_sums(graph.indptr, graph.indices, _extended_degree(graph))


def _triangles(graph: Graph) -> Floats:
    return graph.at.fact(_similarities)[:, 0] / 2


def _node_mass(graph: Graph) -> Floats:
    return _degree(graph) + _triangles(graph)


def _egonet_conductance(graph: Graph) -> Floats:
    volume = _extended_degree(graph)
    return (2 * _node_mass(graph) - volume) / np.maximum(volume, 1)


def _egonet_density(graph: Graph) -> Floats:
    degree = _degree(graph)
    return (degree > 1) * 2 * _node_mass(graph) / np.maximum(degree * (degree + 1), 1)


def _clustering(graph: Graph) -> Floats:
    degree = _degree(graph)
    return 2 * _triangles(graph) / np.maximum(degree * (degree - 1), 1)


def _dominance(column: int) -> Callable[[Graph], Floats]:
    return lambda graph: graph.at.fact(_similarities)[:, column].copy()


def _attachment(graph: Graph) -> Floats:
    return _degree(graph) * graph.at.fact(neighbour_degrees)


_SUMMED = "The sum, over the neighbours, of"
_FAMILIES: dict[str, list[tuple[str, str, str, Callable[[Graph], Floats]]]] = {
    "degree": [
        ("d", "Degree", "The number of neighbours.", _degree),
        ("extd", "Extended degree", "The degree plus the neighbours' degrees.", _extended_degree),
        (
            "accd",
            "Accumulated degree",
            "The degree plus the neighbours' extended degrees.",
            _accumulated_degree,
        ),
    ],
    "denseness": [
        ("nm", "Node mass", "The number of edges among the node and its neighbours.", _node_mass),
        (
            "ce",
            "Egonet conductance",
            "The share of the egonet's edge ends that leave it, negated.",
            _egonet_conductance,
        ),
        ("de", "Egonet density", "The share of linked pairs in the egonet.", _egonet_density),
        ("lcc", "Local clustering", "The share of linked pairs of neighbours.", _clustering),
    ],
    "core": [
        ("coredc", "Core dominance, cosine", f"{_SUMMED} cosine similarity.", _dominance(1)),
        ("coredj", "Core dominance, Jaccard", f"{_SUMMED} the Jaccard index.", _dominance(2)),
        ("coredp", "Core dominance, Pearson", f"{_SUMMED} Pearson's correlation.", _dominance(3)),
        ("coredpa", "Core dominance, attachment", f"{_SUMMED} the degrees' product.", _attachment),
    ],
}


def centralities() -> dict[str, Centrality]:
    """Every centrality by name, in the paper's order."""
    return {
        name: Centrality(name, title, family, description, values)
        for family, members in _FAMILIES.items()
        for name, title, description, values in members
    }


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


def seed_nodes(graph: Graph, centrality: str) -> Nodes:
    """`find_seeds` as positions."""
    values = get_centrality(centrality).values(graph)
    return as_nodes(np.flatnonzero(local_peaks(graph.indptr, graph.indices, values, TOLERANCE)))


def find_seeds(graph: Graph, centrality: str = DEFAULT_CENTRALITY) -> list[Any]:
    """The nodes that are at least as central as each of their neighbours, in natural order.

    No two seeds are adjacent: of equally central neighbours, the first in natural order is taken.

    >>> import lcd_core as lcd
    >>> find_seeds(lcd.load("karate"), "coredp")
    ['4', '6', '25', '30']
    """
    graph = as_graph(graph)
    seeds = seed_nodes(graph, centrality)
    return graph.nodes.take(seeds)
