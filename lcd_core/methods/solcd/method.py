"""SOLCD: seed-oriented local community detection by influence spreading.

A node's influence is the sum of its neighbours' core numbers. May-members are the query's
neighbours with at least its influence. A must-member is a node to which every shortest path from
the query, in the whole graph, falls strictly in influence at each step. That is our reading of
Definitions 3 to 7, and the one that gives hubs smaller communities than core nodes, as section 4.2
says. Core numbers need the whole graph; they are worked out once and kept.

>>> import lcd_core as lcd
>>> details = lcd.detect(lcd.load("karate"), 9, method="solcd").details
>>> sorted(details.may, key=int), sorted(details.must)
(['1', '3', '33', '34'], ['31'])
"""

from __future__ import annotations

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.graph.balls import Ball, ball_around
from lcd_core.kernels.cores import core_numbers, neighbour_sums
from lcd_core.method import Family, Method, Run
from lcd_core.methods.solcd.explanation import SolcdRun
from lcd_core.methods.solcd.kernels import judge_candidates
from lcd_core.options import NoOptions

MAX_WORK = 20_000_000
MOST_LAYERS = 1_000
_LIMIT = (
    f"The chains stopped at the limit of {MAX_WORK:,} edge visits or {MOST_LAYERS:,} layers, "
    "so must-members further out may be missing."
)


def solcd(graph: Graph, query: int, options: NoOptions) -> Run:
    """Take the stronger neighbours, then follow falling influence layer by layer."""
    influence = graph.at.fact(influences)
    start, neighbours = as_nodes([query]), graph.at.adjacent(query)
    may = neighbours[influence[neighbours] >= influence[query]]
    with ball_around(graph, start) as ball, graph.at.scratch() as depth, graph.at.scratch() as seen:
        descent = _Descent(graph, influence, ball, depth, seen)
        layers = descent.layers(start)
    members = np.sort(np.concatenate([start, may, *layers]))
    notes = [_LIMIT] * descent.limited
    return SolcdRun(
        graph, [members], query, influence, may, layers, notes=notes, limited=descent.limited
    )


def influences(graph: Graph) -> Counts:
    return neighbour_sums(graph.indptr, graph.indices, core_numbers(graph.indptr, graph.indices))


class _Descent:
    """Finds must-members without a full breadth-first search, which would flood the graph.

    Distances from the query are extended by a step only once the searches back from the
    candidates have cost as much as that step would.
    """

    def __init__(self, graph: Graph, influence: Counts, ball: Ball, depth: Nodes, seen: Nodes):
        self.graph, self.influence, self.ball = graph, influence, ball
        self.depth, self.seen = depth, seen
        self.work_left = MAX_WORK
        self.limited = False

    def layers(self, start: Nodes) -> list[Nodes]:
        layers = [start]
        while len(layers[-1]) and not self.limited:
            self.depth[layers[-1]] = len(layers)
            layers.append(self._passing(self._candidates(layers[-1]), len(layers)))
            self.limited |= len(layers) > MOST_LAYERS and len(layers[-1]) > 0
        for layer in layers:
            self.depth[layer] = 0
        return [layer for layer in layers[1:] if len(layer)]

    def _candidates(self, layer: Nodes) -> Nodes:
        offsets, ends = gather_rows(self.graph.indptr, self.graph.indices, layer)
        self.work_left -= len(ends)
        falls = self.influence[ends] < self.influence[layer].repeat(offsets[1:] - offsets[:-1])
        return np.unique(ends[falls & (self.depth[ends] == 0)])

    def _passing(self, candidates: Nodes, depth: int) -> Nodes:
        if depth == 1:
            return candidates
        graph, ball, passed = self.graph, self.ball, [candidates[:0]]
        while len(candidates):
            step_cost = ball.next_cost() if ball.radius < depth - 1 else self.work_left
            allowance = max(0, min(step_cost, self.work_left))
            marks = self.influence, self.depth, ball.marks, self.seen
            verdicts, work = judge_candidates(
                graph.indptr, graph.indices, *marks, candidates, depth, ball.radius, allowance
            )
            passed.append(candidates[: len(verdicts)][verdicts])
            candidates = candidates[len(verdicts) :]
            self.work_left -= work
            if len(candidates):
                if step_cost > self.work_left or ball.radius == depth - 1:
                    self.limited = True
                    break
                self.work_left -= step_cost
                ball.grow()
        return np.concatenate(passed)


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
)
