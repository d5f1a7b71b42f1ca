"""Finds SOLCD's must-members without a full breadth-first search, which would flood the graph.

Distances from the query are extended by a step only once the searches back from the candidates
have cost as much as that step would.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.graph.balls import Ball, ball_around
from lcd_core.methods.solcd.kernels import falls, judge_candidates
from lcd_core.methods.steps.weights import rounding

MAX_WORK = 20_000_000
MOST_LAYERS = 1_000


def falling_layers(graph: Graph, influence: NDArray[Any], start: Nodes) -> tuple[list[Nodes], bool]:
    """The must-members at 1, 2, ... steps from the query, and whether a bound was met."""
    with ball_around(graph, start) as ball, graph.at.scratch() as depth, graph.at.scratch() as seen:
        descent = _Descent(graph, influence, ball, depth, seen)
        return descent.layers(start), descent.limited


class _Descent:
    def __init__(
        self, graph: Graph, influence: NDArray[Any], ball: Ball, depth: Nodes, seen: Nodes
    ):
        self.graph, self.influence, self.ball = graph, influence, ball
        self.depth, self.seen = depth, seen
        self.rounding = rounding(graph)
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
        before = self.influence[layer].repeat(offsets[1:] - offsets[:-1])
        is_lower = falls(before, self.influence[ends], self.rounding)
        return np.unique(ends[is_lower & (self.depth[ends] == 0)])

    def _passing(self, candidates: Nodes, depth: int) -> Nodes:
        if depth == 1:
            return candidates
        graph, ball, passed = self.graph, self.ball, [candidates[:0]]
        while len(candidates):
            step_cost = ball.next_cost() if ball.radius < depth - 1 else self.work_left
            allowance = max(0, min(step_cost, self.work_left))
            marks = self.influence, self.depth, ball.marks, self.seen
            verdicts, work = judge_candidates(
                graph.indptr,
                graph.indices,
                *marks,
                candidates,
                depth,
                ball.radius,
                allowance,
                self.rounding,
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
