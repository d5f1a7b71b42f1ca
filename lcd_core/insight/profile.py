"""A community in its graph: its numbers against the rest's, its centre, bridges and neighbours.

Nodes are positions in `graph.nodes`, and `members` are sorted. Pass a result's `run.graph` to go by
weights when its method did.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import erfc, sqrt
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes, row_entries
from lcd_core.graph import Graph
from lcd_core.insight.terms import is_numeric
from lcd_core.io import arrow

_MOST_TRIES = 12
"""Searches for neighbouring communities, of which some find one that is already known."""


@dataclass(frozen=True)
class Contrast:
    """A numeric attribute inside a community and outside it.

    `above` is the chance that a member's value exceeds another node's, ties counting half, and `p`
    is from the two-sided Mann-Whitney test.
    """

    attribute: str
    n_members: int
    median: float
    median_rest: float
    above: float
    p: float


class Ties(NamedTuple):
    """For each member, its edges to other members and to the outside: counted, or by weight."""

    members: Nodes
    inside: Floats
    outside: Floats

    def central(self, most: int = 5) -> Ties:
        """The members most tied to the others."""
        return self._first(np.lexsort((self.outside, -self.inside)), most)

    def bridges(self, most: int = 5) -> Ties:
        """The members that join it to the outside, by the harmonic mean of the two kinds of tie."""
        both = self.inside * self.outside / np.maximum(self.inside + self.outside, 1e-300)
        order = np.argsort(-both, kind="stable")
        return self._first(order[both[order] > 0], most)

    def _first(self, order: np.ndarray, most: int) -> Ties:
        return Ties(*(column[order[:most]] for column in self))


@dataclass(frozen=True, eq=False)
class Neighbour:
    """A community next door. Querying `node` gives it; `n_edges` join it to ours."""

    node: int
    members: Nodes
    n_edges: int
    n_shared: int


def contrasts(graph: Graph, members: Nodes) -> list[Contrast]:
    """One for each numeric attribute that some members and some others have, the clearest first."""
    found = []
    for title, everyone in graph.at.fact(_sorted_numbers).items():
        ours = np.sort(_numbers(arrow.take(graph.attributes[title], members)))
        if 0 < len(ours) < len(everyone.values):
            found.append(_contrast(title, ours, everyone))
    return sorted(found, key=lambda contrast: contrast.p)


def ties(graph: Graph, members: Nodes) -> Ties:
    offsets, entries = row_entries(graph.indptr, members)
    owners = np.arange(len(members)).repeat(np.diff(offsets))
    stays = np.isin(graph.indices[entries], members)
    is_counted = graph.weights is None or graph.used_weights is None
    weights = np.ones(len(entries)) if is_counted else np.asarray(graph.weights)[entries]
    inside, outside = (np.bincount(owners, weights * k, len(members)) for k in (stays, ~stays))
    return Ties(members, inside.astype(np.float64), outside.astype(np.float64))


def neighbours(
    graph: Graph, members: Nodes, find: Callable[[int], Sequence[Nodes]], most: int = 5
) -> list[Neighbour]:
    """The communities that `find(node)` gives for outside nodes, by their edges to this one.

    The nodes with the most edges to it are asked first. A community that lies mostly in this one,
    or in a neighbour found before, is left out.
    """
    ends = graph.indices[row_entries(graph.indptr, members)[1]]
    outside, n_edges = np.unique(ends[~np.isin(ends, members)], return_counts=True)
    waiting = outside[np.argsort(-n_edges, kind="stable")]
    found: list[Neighbour] = []
    for _ in range(max(_MOST_TRIES, 2 * most)):
        if len(waiting) == 0 or len(found) == 2 * most:
            break
        node, waiting = int(waiting[0]), waiting[1:]
        for theirs in find(node):
            known = [members, *(other.members for other in found)]
            if all(2 * np.isin(theirs, each).sum() <= len(theirs) for each in known):
                joining = int(n_edges[np.isin(outside, theirs)].sum())
                found.append(Neighbour(node, theirs, joining, int(np.isin(theirs, members).sum())))
                waiting = waiting[~np.isin(waiting, theirs)]
                break
    return sorted(found, key=lambda neighbour: -neighbour.n_edges)[:most]


class _Sorted(NamedTuple):
    values: Floats
    tie_correction: float


def _numbers(column: Any) -> Floats:
    values = arrow.to_numbers(column.drop_null()).astype(np.float64)
    return values[np.isfinite(values)]


def _sorted_numbers(graph: Graph) -> dict[str, _Sorted]:
    columns = {}
    for title, column in graph.attributes.items():
        if is_numeric(column) and len(values := np.sort(_numbers(column))) > 1:
            runs, n = np.unique(values, return_counts=True)[1].astype(float), float(len(values))
            columns[title] = _Sorted(values, 1 - float((runs**3 - runs).sum()) / (n**3 - n))
    return columns


def _contrast(title: str, ours: Floats, everyone: _Sorted) -> Contrast:
    values, n_ours = everyone.values, len(ours)
    n_rest, first = len(values) - n_ours, values.searchsorted(ours)
    ranks = (first + values.searchsorted(ours, "right") + 1) / 2
    wins, pairs = float(ranks.sum()) - n_ours * (n_ours + 1) / 2, n_ours * n_rest
    spread = sqrt(pairs * (len(values) + 1) / 12 * max(everyone.tie_correction, 0))
    p = min(1.0, erfc((abs(wins - pairs / 2) - 0.5) / spread / sqrt(2))) if spread else 1.0
    rest = np.delete(values, first + np.arange(n_ours) - ours.searchsorted(ours))
    middle = float(rest[(n_rest - 1) // 2] + rest[n_rest // 2]) / 2
    return Contrast(title, n_ours, float(np.median(ours)), middle, wins / pairs, p)
