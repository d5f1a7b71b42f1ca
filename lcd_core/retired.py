"""Functions of earlier releases that the library no longer uses."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.errors import LcdError
from lcd_core.evaluation.measures import Match
from lcd_core.graph import Graph, known_sets
from lcd_core.graph.names import IntegerNames
from lcd_core.graph.node_sets import NodeSets
from lcd_core.seeding.similarity import similarities


def check_graph(graph: object, caller: str) -> None:
    if not isinstance(graph, Graph):
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise LcdError(f"{caller} needs a Graph, not a {kind}. Call load on it first.")


def resolve_sets(graph: Graph, communities: Iterable[Iterable[Any]]) -> tuple[Any, list[str]]:
    return known_sets.resolve(graph, communities)[:2]


def score_answers(
    indptr: Counts,
    indices: Nodes,
    inside: Nodes,
    queries: Nodes,
    answers: Counts,
    starts: Counts,
    members: Nodes,
    true_starts: Counts,
    true_members: Nodes,
    holder_starts: Counts,
    holders: Nodes,
    sums: Floats,
) -> None:
    """`sums[q]` gets size, conductance, precision, Jaccard index and NMI summed over the sets that
    query q found, then recall and Jaccard index summed over its true sets."""
    graph = Graph(indptr, indices, IntegerNames(np.arange(len(inside))))
    sets, true_sets = NodeSets(starts, members), NodeSets(true_starts, true_members)
    for q, query in enumerate(queries):
        found = [sets[number] for number in range(answers[q], answers[q + 1])]
        true = [true_sets[number] for number in NodeSets(holder_starts, holders)[query]]
        match = Match(found, true)
        of_found = [match.precision, match.found_jaccard, match.nmi(graph.n_nodes)]
        sums[q, :2] += sum(map(len, found)), sum(map(graph.at.conductance, found))
        sums[q, 2:5] += np.multiply(of_found, len(found))
        sums[q, 5:] += np.multiply([match.recall, match.true_jaccard], len(true))


def similarity_sums(indptr: Counts, indices: Nodes) -> Floats:
    return similarities(Graph(indptr, indices, IntegerNames(np.arange(len(indptr) - 1))))
