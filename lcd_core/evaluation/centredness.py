"""The SOLCD paper's two measures of whether a community is centred on its query."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.evaluation.kernels.distances import summed_distance
from lcd_core.graph import Graph


def lce(graph: Graph, query: Any, community: Iterable[Any]) -> int:
    """1 if no member has a smaller summed distance to the members than the query, else 0.

    Distances are taken in the whole graph. A community that lacks its query scores 0.

    >>> import lcd_core as lcd
    >>> karate = lcd.load("karate")
    >>> lce(karate, 1, [1, 12, 13]), lce(karate, 12, [1, 12, 13])
    (1, 0)
    """
    return int(is_centre(graph, graph.index(query), as_nodes(set(map(graph.index, community)))))


def lcu(communities: Iterable[Hashable], centred: Iterable[int]) -> float:
    """The share of distinct communities among those whose LCE is 1; NaN if there are none.

    >>> lcu([frozenset("ab"), frozenset("ab"), frozenset("cd")], [1, 1, 0])
    0.5
    """
    valid = [community for community, score in zip(communities, centred, strict=True) if score == 1]
    return len(set(valid)) / len(valid) if valid else float("nan")


def is_centre(graph: Graph, query: int, members: Nodes) -> bool:
    """`lce` for positions."""
    if query not in members:
        return False
    with graph.at.scratch() as wanted, graph.at.scratch() as seen, graph.at.scratch() as queue:

        def distance(source: int, enough: int) -> int:
            return summed_distance(
                graph.indptr, graph.indices, wanted, len(members), source, enough, seen, queue
            )

        wanted[members] = 1
        own = distance(query, 2**62)
        hubs_first = members[(-graph.at.degrees(members)).argsort()].tolist()
        centred = all(distance(member, own) >= own for member in hubs_first)
        wanted[members] = 0
    return centred
