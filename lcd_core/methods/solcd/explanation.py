"""A SOLCD run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Nodes, as_nodes, gather_rows
from lcd_core.graph.balls import ball_around
from lcd_core.method import Run
from lcd_core.methods.solcd.kernels import falls
from lcd_core.methods.steps.weights import amount, rounding
from lcd_core.stages import Mark, Paths, Role, Scatter, Scores, Stage, community_groups, counted

_MOST_LAYER_STAGES = 6
_MAX_WORK_FOR_WHY = 5_000_000


@dataclass(frozen=True)
class SolcdDetails:
    """The members besides the query, and the influence of every member."""

    may: frozenset[Any]
    must: frozenset[Any]
    influence: dict[Any, float]


@dataclass(eq=False)
class SolcdRun(Run):
    query: int
    influence: NDArray[Any]
    may: Nodes
    layers: list[Nodes]
    """`layers[i]` holds the must-members that are i + 1 steps from the query."""

    def details(self) -> SolcdDetails:
        graph, members = self.graph, self.communities[0]
        influence = zip(graph.nodes.take(members), self.influence[members].tolist(), strict=True)
        must = graph.at.name_set(self._must(len(self.layers)))
        return SolcdDetails(graph.at.name_set(self.may), must, dict(influence))

    def stages(self) -> list[Stage]:
        depth = len(self.layers)
        shown = [*range(1, min(depth, _MOST_LAYER_STAGES)), depth] if depth else []
        layers = map(self._layer, [0, *shown], shown)
        return [self._influence(), self._may(), *layers, self._finished()]

    def why(self, node: int) -> str:
        name, own = self.graph.at.label(node), self.influence[self.query]
        if node == self.query:
            return f"{name} is the query, with influence {amount(own)}."
        if node in self.may:
            return (
                f"{name} is a may-member: a neighbour whose influence, "
                f"{amount(self.influence[node])}, is at least the query's {amount(own)}."
            )
        if node in self._parents:
            chain = [node]
            while chain[-1] != self.query:
                chain.append(self._parents[chain[-1]])
            steps = " → ".join(map(self._with_influence, reversed(chain)))
            return (
                f"{name} is a must-member: influence falls on every shortest path, as in {steps}."
            )
        return f"{name} is out: {self._obstacle(node)}."

    def _obstacle(self, node: int) -> str:
        with ball_around(self.graph, as_nodes([self.query])) as ball:
            while not ball.marks[node] and 0 < ball.next_cost() <= _MAX_WORK_FOR_WHY:
                ball.grow()
            neighbours = self.graph.at.adjacent(node)
            before = neighbours[ball.marks[neighbours] == ball.marks[node] - 1].tolist()
        for other in before:
            if not falls(self.influence[other], self.influence[node], rounding(self.graph)):
                step = f"{self._with_influence(other)} to {self._with_influence(node)}"
                return f"on a shortest path from the query, influence does not fall from {step}"
        for other in before:
            if other not in self._parents:
                return (
                    f"a shortest path from the query passes through {self.graph.at.label(other)}, "
                    "which is not a must-member"
                )
        return "no chain of falling influence reached it"

    def _with_influence(self, node: int) -> str:
        return f"{self.graph.at.label(node)} ({amount(self.influence[node])})"

    def _must(self, depth: int) -> Nodes:
        return np.concatenate([as_nodes([]), *self.layers[:depth]])

    @cached_property
    def _parents(self) -> dict[int, int]:
        """For each must-member, its first neighbour in the layer before."""
        parents: dict[int, int] = {}
        for before, layer in zip([as_nodes([self.query]), *self.layers], self.layers, strict=False):
            offsets, ends = gather_rows(self.graph.indptr, self.graph.indices, layer)
            upward = np.flatnonzero(np.isin(ends, before))
            firsts = ends[upward[upward.searchsorted(offsets[:-1])]]
            parents.update(zip(layer.tolist(), firsts.tolist(), strict=True))
        return parents

    @cached_property
    def _around(self) -> Nodes:
        """The members and their neighbours."""
        members = self.communities[0]
        return np.union1d(members, gather_rows(self.graph.indptr, self.graph.indices, members)[1])

    def _scores(self, show: Any) -> Scores:
        return Scores("Influence", self._around, self.influence[self._around].astype(float), show)

    def _members(self, depth: int) -> list[Mark]:
        must = self._must(depth)
        links = [(self._parents[node], node) for node in must.tolist()]
        marks: list[Mark] = [Role("May-member", self.may, "blue")] if len(self.may) else []
        if links:
            marks += [Role("Must-member", must, "yellow"), Paths("Falling influence", links, "ink")]
        return marks

    def _chart(self, depth: int) -> Scatter:
        rings = [as_nodes([self.query]), self.may, *self.layers[:depth]]
        steps = np.repeat([0.0, 1.0, *range(1, depth + 1)], list(map(len, rings)))
        nodes = np.concatenate(rings)
        return Scatter(
            "Steps from the query",
            "Influence",
            nodes,
            steps,
            self.influence[nodes].astype(float),
            self._must(depth) if depth else self.may,
            "Must-member" if depth else "May-member",
            float(self.influence[self.query]),
        )

    def _influence(self) -> Stage:
        by_weight = "" if self.graph.used_weights is None else ", which here go by weight"
        return Stage(
            "Influence",
            f"A node's influence is the sum of its neighbours' core numbers{by_weight}. "
            f"The query's is {amount(self.influence[self.query])}.",
            [self._scores("colour")],
        )

    def _may(self) -> Stage:
        neighbours = counted(self.graph.at.degree(self.query), "neighbour")
        own = amount(self.influence[self.query])
        return Stage(
            "May-members",
            f"Neighbours with at least the query's influence of {own} are "
            f"may-members: {len(self.may):,} of its {neighbours}.",
            [*self._members(0), self._scores("number"), self._chart(0)],
        )

    def _layer(self, done: int, depth: int) -> Stage:
        added = len(self._must(depth)) - len(self._must(done))
        if depth == done + 1:
            title, away = f"Layer {depth}", counted(depth, "step")
        else:
            title, away = f"Layers {done + 1} to {depth}", f"{done + 1} to {depth} steps"
        return Stage(
            title,
            f"At {away} from the query, influence falls along every shortest path to "
            f"{counted(added, 'node')}, which makes "
            f"{counted(len(self._must(depth)), 'must-member')}.",
            [*self._members(depth), self._scores("number"), self._chart(depth)],
        )

    def _finished(self) -> Stage:
        depth = len(self.layers)
        return Stage(
            "Community",
            f"The community is the query, {counted(len(self.may), 'may-member')} and "
            f"{counted(len(self._must(depth)), 'must-member')}.",
            [
                community_groups(self.communities, "yellow", dotted_rim=True),
                *self._members(depth),
                self._scores("on request"),
            ],
        )
