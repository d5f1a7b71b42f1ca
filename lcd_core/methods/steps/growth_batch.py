"""A growth from each of many queries, in one call to a kernel."""

from __future__ import annotations

from functools import partial
from typing import Any

from lcd_core.arrays import Counts, Nodes
from lcd_core.graph import Graph
from lcd_core.graph.scratch import ScratchArray
from lcd_core.kernels.frontier import Outcome
from lcd_core.kernels.growths import grow_from_each
from lcd_core.method import PackedRuns, Run
from lcd_core.methods.steps.growth import frontier_pool
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.weights import weighting


def grow_each(
    kind: type[GrowthRun], graph: Graph, rule: int, queries: Nodes, options: Any, alpha: float = 1.0
) -> PackedRuns:
    with ScratchArray(*graph.at.fact(frontier_pool)) as memory:
        members, moves, ledger = grow_from_each(
            graph.indptr,
            graph.indices,
            memory,
            queries,
            options.max_size,
            options.max_work,
            rule,
            alpha,
            weighting(graph),
        )
    unpack = partial(_unpack, kind, graph, queries, options, members, moves, ledger)
    return PackedRuns(members[: ledger[:, 0].max(initial=0)], ledger[:, 0], unpack)


def _unpack(
    kind: type[GrowthRun],
    graph: Graph,
    queries: Nodes,
    options: Any,
    members: Nodes,
    moves: Any,
    ledger: Counts,
    at: int,
) -> Run:
    first_member, first_move = ledger[at - 1, :2] if at else (0, 0)
    member_end, move_end, work, limited = ledger[at].tolist()
    outcome = Outcome(
        members[first_member:member_end], moves[first_move:move_end], work, limited > 0
    )
    return kind.of(graph, queries[at : at + 1], outcome, options)
