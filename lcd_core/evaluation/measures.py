"""How well the communities found for one query match its true ones.

"F1" means a different thing in each paper, so each measure has its own name. All take two
collections of sets, of names or of positions, and give 0 when either is empty. 9 matches "9".

>>> found, true = [{1, 2, 3, 4}], [{1, 2, 3}, {1, 7, 8, 9}]
>>> precision(found, true), recall(found, true), round(jaccard_f1(found, true), 4)
(0.75, 0.625, 0.5597)
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from math import log
from statistics import fmean
from typing import Any

import numpy as np

from lcd_core.arrays import as_nodes
from lcd_core.graph import Graph

Sets = Iterable[Collection[Any]]

TRUE_SIZES = (3, 1000)
"""The sizes of the true communities that count in the C-MLC paper's experiments."""


@dataclass(frozen=True)
class Measure:
    """How a measure is shown in tables."""

    title: str
    help: str
    higher_is_better: bool = True


MEASURES = {
    "jaccard_f1": Measure(
        "Jaccard F1", "C-MLC: the harmonic mean of both sides' average best Jaccard index."
    ),
    "precision": Measure("Precision", "LOCD: how much of a found community lies in a true one."),
    "recall": Measure("Recall", "LOCD: how much of a true community lies in a found one."),
    "f_score": Measure("F-score", "LOCD: the harmonic mean of precision and recall."),
    "f1": Measure("F1", "S-MLC: the same number as LOCD's F-score."),
    "f2": Measure("F2", "S-MLC: like F1, but favouring recall."),
    "nmi": Measure("NMI", "SOLCD: mutual information of the splits into community and rest."),
    "count_error": Measure("Count error", "By how many the number of communities is off.", False),
    "conductance": Measure(
        "Conductance", "The share of a community's edge ends that leave.", False
    ),
    "lce": Measure("LCE", "SOLCD: whether the query is the centre of its first community."),
}


class Match:
    """The sizes of found and true communities, and of their intersections."""

    def __init__(self, found: Sets, true: Sets) -> None:
        found_sets, true_sets = _spelled_alike(_distinct(found), _distinct(true))
        self.n_found, self.n_true = len(found_sets), len(true_sets)
        self._table = [
            [(len(ours & theirs), len(ours), len(theirs)) for theirs in true_sets]
            for ours in found_sets
        ]
        by_found = self._table if true_sets else []
        by_true = list(zip(*by_found, strict=True))
        self.precision = _mean(max(both / ours for both, ours, _ in row) for row in by_found)
        self.recall = _mean(max(both / theirs for both, _, theirs in row) for row in by_true)
        self.jaccard_f1 = weighted_f(
            *(_mean(max(map(_jaccard, row)) for row in side) for side in (by_found, by_true))
        )

    def f(self, sigma: float = 1) -> float:
        return weighted_f(self.precision, self.recall, sigma)

    def nmi(self, n_nodes: int) -> float:
        return _mean(
            max((_split_nmi(*sizes, n_nodes) for sizes in row), default=0.0) for row in self._table
        )


def jaccard_f1(found: Sets, true: Sets) -> float:
    """C-MLC: the harmonic mean of the two sides' average best Jaccard index."""
    return Match(found, true).jaccard_f1


def precision(found: Sets, true: Sets) -> float:
    """LOCD, equation 3: the largest share of a found community inside one true one, averaged."""
    return Match(found, true).precision


def recall(found: Sets, true: Sets) -> float:
    """LOCD, equation 4: the largest share of a true community inside one found one, averaged."""
    return Match(found, true).recall


def f_score(found: Sets, true: Sets) -> float:
    """LOCD, equation 5: the harmonic mean of `precision` and `recall`."""
    return Match(found, true).f()


def f1(found: Sets, true: Sets) -> float:
    """S-MLC, equation 4 with sigma 1. It comes to the same number as LOCD's `f_score`."""
    return Match(found, true).f(1)


def f2(found: Sets, true: Sets) -> float:
    """S-MLC, equation 4 with sigma 2, which favours recall."""
    return Match(found, true).f(2)


def nmi(found: Sets, true: Sets, n_nodes: int) -> float:
    """SOLCD: Danon's NMI of two splits of the graph, each into a community and the rest.

    Each found community takes its best true one, and their scores are averaged.
    """
    return Match(found, true).nmi(n_nodes)


def count_error(found: Sets, true: Sets) -> int:
    """By how many the number of distinct communities is off, in either direction."""
    return abs(len(_distinct(found)) - len(_distinct(true)))


def conductance(graph: Graph, community: Iterable[Any]) -> float:
    """The edges that leave a set of names, over the smaller of the two sides' volumes."""
    return graph.at.conductance(as_nodes(set(map(graph.index, community))))


def _distinct(sets: Sets) -> list[frozenset[Any]]:
    members = (nodes.tolist() if isinstance(nodes, np.ndarray) else nodes for nodes in sets)
    return list(dict.fromkeys(filter(None, map(frozenset, members))))


def _spelled_alike(*sides: list[frozenset[Any]]) -> tuple[list[frozenset[Any]], ...]:
    """Names from a file are text. Where the other side's are not, 9 must still match "9"."""
    kinds = [{isinstance(name, str) for names in side for name in names} for side in sides]
    if kinds[0] == kinds[1]:
        return sides
    return tuple(_distinct(frozenset(map(_spelling, names)) for names in side) for side in sides)


def _spelling(name: Any) -> str:
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


def _mean(values: Iterable[float]) -> float:
    return fmean(list(values) or [0.0])


def _jaccard(sizes: tuple[int, int, int]) -> float:
    both, ours, theirs = sizes
    return both / (ours + theirs - both)


def weighted_f(precision: float, recall: float, sigma: float = 1) -> float:
    """The harmonic mean of precision and recall, recall weighing `sigma` squared as much."""
    below = sigma**2 * precision + recall
    return (1 + sigma**2) * precision * recall / below if below else 0.0


def _entropy(*counts: int) -> float:
    total = sum(counts)
    return -sum(count / total * log(count / total) for count in counts if count)


def _split_nmi(both: int, ours: int, theirs: int, n_nodes: int) -> float:
    if both == ours == theirs:
        return 1.0
    apart = _entropy(ours, n_nodes - ours) + _entropy(theirs, n_nodes - theirs)
    joint = _entropy(both, ours - both, theirs - both, n_nodes - ours - theirs + both)
    return max(0.0, 2 * (apart - joint) / apart)
