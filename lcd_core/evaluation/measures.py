"""How well the communities found for one query match its true ones.

"F1" means a different thing in each paper, so each measure has its own name. All take two
collections of sets, of names or of positions, and give 0 when either is empty. 9 matches "9".

>>> found, true = [{1, 2, 3, 4}], [{1, 2, 3}, {1, 7, 8, 9}]
>>> precision(found, true), recall(found, true), round(jaccard_f1(found, true), 4)
(0.75, 0.625, 0.5597)
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import as_nodes
from lcd_core.errors import LcdError
from lcd_core.evaluation.kernels.overlaps import best_matches, mean_best_nmi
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
        "Jaccard F1", "How well the found communities and the known ones match, both ways."
    ),
    "precision": Measure("Precision", "How much of a found community lies in a known one."),
    "recall": Measure("Recall", "How much of a known community lies in a found one."),
    "f_score": Measure("F-score", "The harmonic mean of precision and recall."),
    "f1": Measure("F1", "The S-MLC paper's name for the F-score."),
    "f2": Measure("F2", "Like F1, but favouring recall."),
    "nmi": Measure("NMI", "Mutual information of the splits into community and rest."),
    "count_error": Measure("Count error", "By how many the number of communities is off.", False),
    "conductance": Measure(
        "Conductance", "The edges that leave a community, over the sum of its degrees.", False
    ),
    "lce": Measure("LCE", "Whether the query is the centre of its first community."),
}


class Match:
    """Found communities against true ones. Every measure follows from their overlaps."""

    def __init__(self, found: Sets, true: Sets) -> None:
        found_sets, true_sets = spelled_alike(found, true)
        self.n_found, self.n_true = len(found_sets), len(true_sets)
        self.count_error = abs(self.n_found - self.n_true)
        shared = [[len(ours & theirs) for theirs in true_sets] for ours in found_sets]
        self._sizes = list(map(len, found_sets)), list(map(len, true_sets)), shared
        scores = best_matches(*self._sizes)
        self.precision, self.recall, self.found_jaccard, self.true_jaccard = scores
        self.jaccard_f1 = weighted_f(self.found_jaccard, self.true_jaccard)

    def f(self, sigma: float = 1) -> float:
        return weighted_f(self.precision, self.recall, sigma)

    def nmi(self, n_nodes: int) -> float:
        return float(mean_best_nmi(*self._sizes, n_nodes))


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


f1 = f_score
"""S-MLC's equation 4 with sigma 1 comes to the same number."""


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
    return Match(found, true).count_error


def conductance(graph: Graph, community: Iterable[Any], *, weights: bool = False) -> float:
    """The edges that leave a set of names, over the smaller of the two sides' volumes."""
    members = as_nodes(set(map(graph.index, community)))
    return graph.using_weights(weights).at.conductance(members)


def weighted_f(precision: float, recall: float, sigma: float = 1) -> float:
    """The harmonic mean of precision and recall, recall weighing `sigma` squared as much."""
    below = sigma**2 * precision + recall
    return (1 + sigma**2) * precision * recall / below if below else 0.0


def spelled_alike(found: Sets, true: Sets) -> tuple[list[frozenset[Any]], list[frozenset[Any]]]:
    """Each side's distinct sets. Where one has text, as from a file, 9 must still match "9"."""
    sides = _distinct(found), _distinct(true)
    ours, theirs = ({isinstance(name, str) for names in side for name in names} for side in sides)
    if ours == theirs:
        return sides
    found_sets, true_sets = ([set(map(spelling, names)) for names in side] for side in sides)
    return _distinct(found_sets), _distinct(true_sets)


def spelling(name: Any) -> str:
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


def _distinct(sets: Sets) -> list[frozenset[Any]]:
    distinct: dict[frozenset[Any], None] = {}
    for members in sets.values() if isinstance(sets, Mapping) else sets:
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise LcdError(f"Give a list of communities, each a set of nodes, not {members!r}.")
        distinct[frozenset(members.tolist() if isinstance(members, np.ndarray) else members)] = None
    return [members for members in distinct if members]
