"""SOLCD: seed-oriented local community detection by influence spreading.

A node's influence is the sum of its neighbours' core numbers. May-members are the query's
neighbours with at least its influence. A must-member is a node to which every shortest path from
the query, in the whole graph, falls strictly in influence at each step. That is our reading of
Definitions 3 to 7, and the one that gives hubs smaller communities than core nodes, as section 4.2
says. Core numbers need the whole graph; they are worked out once and kept. The paper's Algorithm 1,
as its section 3.4 describes it, is a local test on a queue, and can differ from Definition 6.

With weights, s-core numbers take the place of core numbers: the greatest s for which a node lies in
a subgraph whose nodes each have edges of weight s or more within it.

>>> import lcd_core as lcd
>>> details = lcd.detect(lcd.load("karate"), 9, method="solcd").details
>>> sorted(details.may, key=int), sorted(details.must)
(['1', '3', '33', '34'], ['31'])
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import as_nodes
from lcd_core.graph import Graph
from lcd_core.kernels.sums import neighbour_sums
from lcd_core.method import Family, Method, Run
from lcd_core.methods.solcd.descent import MAX_WORK, MOST_LAYERS, falling_layers
from lcd_core.methods.solcd.explanation import SolcdRun
from lcd_core.methods.solcd.kernels import core_numbers, falls, strength_cores
from lcd_core.methods.steps.weights import rounding, weight_unit, weighting
from lcd_core.options import NoOptions

_LIMIT = (
    f"The chains stopped at the limit of {MAX_WORK:,} edge visits or {MOST_LAYERS:,} layers, "
    "so must-members further out may be missing."
)


def solcd(graph: Graph, query: int, options: NoOptions) -> Run:
    """Take the stronger neighbours, then follow falling influence layer by layer."""
    influence = graph.at.fact(influences)
    start, neighbours = as_nodes([query]), graph.at.adjacent(query)
    may = neighbours[~falls(influence[query], influence[neighbours], rounding(graph))]
    layers, limited = falling_layers(graph, influence, start)
    members = np.sort(np.concatenate([start, may, *layers]))
    notes = [_LIMIT] if limited else []
    return SolcdRun(graph, [members], query, influence, may, layers, notes=notes, limited=limited)


def influences(graph: Graph) -> NDArray[Any]:
    """Whole numbers, or with weights sums in the user's own unit."""
    weights = weighting(graph)
    if weights is None:
        cores: NDArray[Any] = core_numbers(graph.indptr, graph.indices).astype(np.int64)
    else:
        cores = strength_cores(graph.indptr, graph.indices, weights) * weight_unit(graph)
    return neighbour_sums(graph.indptr, graph.indices, cores)


METHOD = Method(
    name="solcd",
    title="SOLCD",
    family=Family.MAIN,
    description="Spreads influence downhill from the query: its stronger neighbours may belong, "
    "and the nodes that it reaches only by steps of falling influence must.",
    when="For the one community that is centred on this very node, which is small for a minor "
    "node and large for an influential one. There is nothing to set.",
    citation="Wang, Yang, Ding, Zhang and Zhao, Seed-Oriented Local Community Detection Based on "
    "Influence Spreading, Computer Modeling in Engineering & Sciences, 2022",
    options_type=NoOptions,
    run=solcd,
    rank=2,
    weights="extension",
)
