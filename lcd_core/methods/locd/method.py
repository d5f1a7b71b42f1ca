"""LOCD: local overlapping community detection through representative nodes.

A growth from an overlapping node finds one of its communities, or a blend. So LOCD gathers
candidates around the query, picks as representatives those that follow no more central node, grows
a community from each, and keeps the ones that hold the query.

| variant | growth | candidates |
|---|---|---|
| 1, 4 | DMF_M, M | the query's own first community and its neighbours |
| 2, 5 | DMF_M, M | the nodes within k hops, k being `alpha` (a half) of that community's diameter |
| 3, 6 | DMF_M, M | both |

Where the paper is silent: the search for a node's NGC (nearest node of greater centrality) is
best-first, stays among the candidates, and breaks ties by centrality. The paper only mentions that
relations are adjusted. We take rate(v) as the share of v's neighbours among the candidates whose
chain of NGC links reaches v; if both it and the relation are under 0.5, the relation becomes
1 - rate(v). That reading gives the paper's tables. The default is variant 6, which the paper ranks
second to variant 2 and which is far cheaper.

The paper has no bounds. Here `max_size` bounds each community and each kind of candidates, and
`max_work` the whole query. Representatives are grown nearest first, so a bound costs the far ones.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 9, method="locd")
>>> sorted(result.details.representatives, key=int)
['1', '34']
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.scratch import ScratchArray
from lcd_core.kernels.fitness import grow_by_m
from lcd_core.kernels.frontier import Outcome
from lcd_core.kernels.membership import grow_by_membership
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.locd.explanation import Candidates, Ending, LocdRun
from lcd_core.methods.locd.kernels import scaled_diameter
from lcd_core.methods.steps.growth import (
    NO_EDGE,
    frontier_pool,
    limit_note,
    max_size_option,
    max_work_option,
)
from lcd_core.methods.steps.m_run import dmf_memo
from lcd_core.methods.steps.relations import nearest_nodes, relate, threshold_option
from lcd_core.options import choice, number


@dataclass(frozen=True)
class Options:
    variant: int = choice(
        (6, 1, 2, 3, 4, 5),
        "1 to 3 grow fuller communities (by DMF_M), and 4 to 6 are faster (by the M method). "
        "Central nodes are sought in and beside the query's first community (1, 4), within a few "
        "steps of the query (2, 5), or in both (3, 6).",
    )
    threshold: float = threshold_option("representatives")
    max_size: int = max_size_option(
        counting="members of a community, or candidates around the query"
    )
    max_work: int = max_work_option()
    alpha: float = number(
        0.5,
        "How far from the query to look for central nodes, as a share of the first community's "
        "diameter. Variants 1 and 4 don't use it.",
        low=0.01,
        high=1,
    )


def locd(graph: Graph, query: int, options: Options) -> Run:
    """The paper's Algorithm 3."""
    with _grower(graph, options) as grower:
        first = grower.grow(as_nodes([query]))
        candidates = _candidates(graph, query, first.members, options)
        relations = relate(graph, candidates.nodes, options.max_work // 4)
        grower.work_left -= relations.work
        representatives = relations.nodes[relations.values < options.threshold]
        growths = {}
        for node in candidates.nearest_first(representatives).tolist():
            if grower.work_left > 0:
                growths[node] = first if node == query else grower.grow(as_nodes([node]))
    ending, kept = _post_process(graph, query, first.members, growths)
    communities = distinct_best_first(graph, kept.values())

    cut_short = {
        "The candidates were cut short": candidates.limited,
        "The search for NGC nodes was cut short": relations.limited,
        "A growth was cut short": grower.limited,
        f"Growth from {len(representatives) - len(growths):,} of {len(representatives):,} "
        "representatives was prevented": len(growths) < len(representatives),
    }
    notes = [limit_note(options, what) for what, happened in cut_short.items() if happened]
    return LocdRun(
        graph,
        communities,
        query=query,
        variant=options.variant,
        threshold=options.threshold,
        alpha=options.alpha,
        first=first,
        candidates=candidates,
        relations=relations,
        representatives=representatives,
        growths=growths,
        ending=ending,
        kept=kept,
        notes=notes if graph.at.degree(query) else [NO_EDGE],
        limited=bool(notes),
    )


class _Grower:
    """Grows communities, all from one allowance of work, of which each may use half."""

    def __init__(self, graph: Graph, options: Options, memory: Nodes, memo: Nodes | None) -> None:
        self._arrays = graph.indptr, graph.indices, memory
        self._options, self._memo = options, memo
        self.work_left = options.max_work
        self.limited = False

    def grow(self, start: Nodes) -> Outcome:
        bounds = self._options.max_size, self._options.max_work // 2
        if self._memo is None:
            outcome = Outcome(*grow_by_m(*self._arrays, start, *bounds, None))
        else:
            outcome = Outcome(*grow_by_membership(*self._arrays, start, *bounds, self._memo))
        self.work_left -= outcome.work
        self.limited |= outcome.limited
        return outcome


@contextmanager
def _grower(graph: Graph, options: Options) -> Iterator[_Grower]:
    with ExitStack() as stack:
        memory = stack.enter_context(ScratchArray(*graph.at.fact(frontier_pool)))
        memo = stack.enter_context(dmf_memo(graph)) if options.variant <= 3 else None
        yield _Grower(graph, options, memory, memo)


def _candidates(graph: Graph, query: int, first: Nodes, options: Options) -> Candidates:
    """Section 5.1."""
    parts, hops, limited = [], None, False
    if options.variant % 3 != 2:
        parts.append(nearest_nodes(graph, first, 1, options.max_size))
    if options.variant % 3 != 1:
        indptr, indices = graph.at.induced(first)
        hops, limited = scaled_diameter(indptr, indices, options.max_work // 8, options.alpha)
        hops = max(1, hops)
        parts.append(nearest_nodes(graph, as_nodes([query]), hops, options.max_size))
    limited |= any(len(part) > options.max_size for part in parts)
    by_distance = np.concatenate([part[: options.max_size] for part in reversed(parts)])
    nodes, places = np.unique(by_distance, return_index=True)
    return Candidates(nodes, places, hops, limited)


def _post_process(
    graph: Graph, query: int, first: Nodes, growths: dict[int, Outcome]
) -> tuple[Ending, dict[int, Nodes]]:
    """Section 5.4: the communities to keep, by the node that each was grown from."""
    found = {node: outcome.members for node, outcome in growths.items()}
    holding = {node: members for node, members in found.items() if query in members}
    if holding:
        return Ending.HELD, holding
    neighbours = graph.at.adjacent(query)
    with graph.at.scratch() as is_neighbour:
        is_neighbour[neighbours] = 1
        counts = {node: np.count_nonzero(is_neighbour[members]) for node, members in found.items()}
        is_neighbour[neighbours] = 0
    most = max(counts.values(), default=0)
    if most == 0:
        return Ending.FIRST, {query: first}
    return Ending.ADDED, {
        node: np.sort(np.append(found[node], np.int32(query)))
        for node, count in counts.items()
        if 2 * count >= most
    }


METHOD = Method(
    name="locd",
    title="LOCD",
    family=Family.MAIN,
    description="Finds the central nodes around the query, one for each community nearby, grows a "
    "community from each of them, and keeps those that hold the query.",
    when="For a node that may lie in several well separated communities. Variant 6 is fast; "
    "variants 1 to 3 do better where communities are more mixed, and take longer.",
    citation="Ni, Luo, Zhu and Hua, Local Overlapping Community Detection, ACM Transactions on "
    "Knowledge Discovery from Data 14(1), 2019",
    options_type=Options,
    run=locd,
    rank=3,
)
