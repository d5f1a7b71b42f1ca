"""What sets a community apart: the terms that its members have more often than the other nodes.

Of N background nodes, K have a term. Of the community's c nodes in the background, x have it.
p is the hypergeometric chance of x or more, and the fold is (x / c) / (K / N). p is adjusted by
Benjamini and Hochberg's rule over all terms in the size range, also those that no member has.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.insight.gene_sets import match_sets
from lcd_core.insight.terms import attribute_terms
from lcd_core.io import load
from lcd_core.options import Option

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = {"term": str, "count": int, "size": int, "fold": float, "p": float, "p_adjusted": float}
_MIN_SIZE = Option("int", 2, "", low=1, name="min_size")
_MAX_SIZE = Option("int", None, "", low=1, choices=(None,), name="max_size")


@dataclass(frozen=True, eq=False)
class Term:
    """`count` of `n_members` have it, and `size` of `n_background`. `nodes` are the former.

    `attribute` is empty for a term that is a named set.
    """

    attribute: str
    value: str
    count: int
    n_members: int
    size: int
    n_background: int
    p: float
    nodes: Nodes
    p_adjusted: float = 1.0

    @property
    def term(self) -> str:
        return f"{self.attribute}: {self.value}" if self.attribute else self.value

    @property
    def fold(self) -> float:
        return self.count / self.n_members / (self.size / self.n_background)


def describe(
    graph: Any,
    members: Iterable[Any],
    sets: Any = None,
    *,
    background: Iterable[Any] | None = None,
    min_size: int = 2,
    max_size: int | None = None,
) -> pd.DataFrame:
    """The terms that some of these members have, the most telling first.

    Terms are the values of the nodes' attributes, or else `sets`: a GMT file, or a dict from a
    name to members. `count` members have the term, and `size` nodes in all. `fold` is how many
    times as common it is among the members. The background is the nodes that have the attribute,
    or that are in any set, unless it is given. Terms outside the range of sizes are not tested.
    `attrs` of the frame tells how many of the sets' names matched.

    >>> import lcd_core as lcd
    >>> graph = lcd.load("karate")
    >>> clubs = dict(zip(["Mr. Hi", "Officer"], graph.truth))
    >>> lcd.describe(graph, [5, 6, 7, 11, 17], clubs).round(4)
         term  count  size  fold       p  p_adjusted
    0  Mr. Hi      5    17   2.0  0.0222      0.0445
    """
    import pandas as pd

    graph = load(graph)
    matched = None if sets is None else match_sets(graph, sets)
    terms = enriched_terms(
        graph,
        _positions(graph, members, "members"),
        graph.at.fact(attribute_terms) if matched is None else {"": matched.sets},
        None if background is None else _positions(graph, background, "background"),
        min_size,
        max_size,
    )
    columns = {name: [getattr(term, name) for term in terms] for name in COLUMNS}
    frame = pd.DataFrame(columns).astype(COLUMNS)
    if matched is not None:
        frame.attrs.update(names=matched.n_names, matched=matched.n_matched)
    return frame


def enriched_terms(
    graph: Graph,
    members: Nodes,
    families: dict[str, NodeSets],
    background: Nodes | None = None,
    min_size: int = 2,
    max_size: int | None = None,
) -> list[Term]:
    """`describe` on positions. Each of `families` is an attribute's sets, or "" and named sets."""
    sizes = _MIN_SIZE.parse(min_size), _MAX_SIZE.parse(max_size) or graph.n_nodes
    terms, n_tests = [], 0
    for attribute, sets in families.items():
        found, n_tested = _test_family(attribute, sets, members, background, sizes)
        terms += found
        n_tests += n_tested
    terms.sort(key=lambda term: (term.p, -term.fold, -term.count, term.term))
    adjusted = benjamini_hochberg(np.array([term.p for term in terms]), n_tests)
    return [replace(term, p_adjusted=p) for term, p in zip(terms, adjusted.tolist(), strict=True)]


def benjamini_hochberg(p_values: Floats, n_tests: int | None = None) -> Floats:
    """Tests beyond those given count as having p = 1.

    >>> benjamini_hochberg(np.array([0.01, 0.04, 0.03, 0.005])).tolist()
    [0.02, 0.04, 0.04, 0.02]
    """
    order = np.argsort(p_values, kind="stable")
    scaled = p_values[order] * (n_tests or len(order)) / np.arange(1, len(order) + 1)
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum.accumulate(scaled[::-1])[::-1].clip(max=1)
    return adjusted


def _test_family(
    attribute: str, sets: NodeSets, members: Nodes, background: Nodes | None, sizes: tuple[int, int]
) -> tuple[list[Term], int]:
    """The terms that members have, and the number of all terms in the range of sizes."""
    if background is None:
        nodes, owners = sets.memberships(members)
        n_members, n_background = len(np.unique(nodes)), sets.n_covered
    else:
        sets, members = sets.within(background), np.intersect1d(members, background)
        nodes, owners = sets.memberships(members)
        n_members, n_background = len(members), len(background)
    is_tested = (sets.sizes >= sizes[0]) & (sets.sizes <= sizes[1])
    order = np.argsort(owners, kind="stable")
    numbers, starts = np.unique(owners[order], return_index=True)
    terms = []
    for number, hits in zip(numbers.tolist(), np.split(nodes[order], starts)[1:], strict=True):
        if is_tested[number]:
            size, value = int(sets.sizes[number]), sets.names[number] if sets.names else ""
            p = _hypergeometric_tail(len(hits), n_members, size, n_background)
            terms.append(Term(attribute, value, len(hits), n_members, size, n_background, p, hits))
    return terms, int(is_tested.sum())


def _hypergeometric_tail(count: int, drawn: int, marked: int, total: int) -> float:
    # scipy.stats takes most of a second to import, which a click can't wait for.
    from scipy.special import gammaln

    def log_choose(among: Any, chosen: Any) -> Any:
        return gammaln(among + 1) - gammaln(chosen + 1) - gammaln(among - chosen + 1)

    hits = np.arange(count, min(drawn, marked) + 1)
    ways = log_choose(marked, hits) + log_choose(total - marked, drawn - hits)
    return min(1.0, float(np.exp(ways - log_choose(total, drawn)).sum()))


def _positions(graph: Graph, names: Any, role: str) -> Nodes:
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise LcdError(
            f"Give the {role} as a collection of nodes, such as result.communities[0], "
            f"not as a {type(names).__name__}."
        )
    return as_nodes(sorted({graph.index(name) for name in names}))
