"""Runs that change an earlier one: by the user's rulings, by a width, or to one of its scales."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.methods.kith.candidates import LEAST_CHANCE, Candidates
from lcd_core.methods.kith.run import KithRun
from lcd_core.methods.kith.width import resized
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import Sweep
from lcd_core.stages import (
    Groups,
    Mark,
    Role,
    Scores,
    Stage,
    community_groups,
    counted,
    listed,
    sizes_of,
)


@dataclass(eq=False)
class SteeredRun(KithRun):
    before: KithRun
    stands: bool

    @classmethod
    def of(cls, before: KithRun) -> SteeredRun:
        """A community that agrees with every ruling stands."""
        _, keep, drop = before.question
        for members in before.communities:
            if np.isin(keep, members).all() and not np.isin(drop, members).any():
                return cls(before.graph, [members], before.question, before, stands=True)
        members = before.candidates.view.nodes[before.candidates.likeliest()]
        return cls(before.graph, [members], before.question, before, stands=False)

    @property
    def candidates(self) -> Candidates:
        return self.before.candidates

    def steps(self) -> list[Stage]:
        _, keep, drop = self.question
        text = f"You ruled {counted(len(keep), 'node')} in and {len(drop):,} out. "
        ruled = [Role("Belongs", keep, "green", "ring"), Role("Does not", drop, "rose", "ring")]
        if self.stands:
            text += "This community already agrees with you, so it stands."
            return [*self.before.steps(), Stage("Your answers", text, self._marks(ruled))]
        text += (
            f"Kith weighs {len(self.candidates.sets):,} possible communities, tight and wide, by "
            "how well they agree with you. That gives each node a chance of belonging."
        )
        chances = self.candidates.membership()
        shown = chances >= LEAST_CHANCE
        scores = Scores("Chance", self.candidates.view.nodes[shown], chances[shown])
        answers = Stage(
            "Your answers", text, [scores, *(role for role in ruled if len(role.nodes))]
        )
        return [*self.before.steps(), answers, self._changes()]

    def _changes(self) -> Stage:
        members, was = self.communities[0], self.before.communities[0]
        joined, left = np.setdiff1d(members, was), np.setdiff1d(was, members)
        return Stage(
            "What changed",
            "The likeliest nodes make the community. Against the first answer, it gains "
            f"{counted(len(joined), 'node')} and loses {len(left):,}.",
            self._marks([Role("Joined", joined, "ink", "ring"), Role("Left", left, "grey")]),
        )

    def _marks(self, roles: list[Role]) -> list[Mark]:
        return [community_groups(self.communities, "green"), *(r for r in roles if len(r.nodes))]

    def reason(self, node: int) -> str:
        members = self.communities[0]
        if self.stands:
            inside = np.count_nonzero(np.isin(self.graph.at.adjacent(node), members))
            edges = counted(self.graph.at.degree(node), "edge")
            return f"it has {inside:,} of its {edges} in the community, which fits your answers"
        view, chances = self.candidates.view, self.candidates.membership()
        chance = chances[view.nodes == node].sum()
        if node not in members and chance >= chances[view.mask(members)].min():
            return "no path through members ties it to the query or to a node that you kept"
        return f"given your answers, its chance of belonging is {chance:.0%}"


@dataclass(eq=False)
class ResizedRun(KithRun):
    """`rankings` has one for each community of `before`."""

    before: KithRun
    width: float
    rankings: list[Sweep]

    @classmethod
    def of(cls, before: KithRun, width: float) -> ResizedRun:
        graph, question = before.graph, before.question
        rankings = [
            resized(graph, question.held, members, width, question.drop)
            for members in before.communities
        ]
        distinct = {members.tobytes(): members for members in map(Sweep.members, rankings)}
        return cls(graph, list(distinct.values()), question, before, width, rankings)

    def steps(self) -> list[Stage]:
        curves = [(f"Community {at + 1}", ranking, at) for at, ranking in enumerate(self.rankings)]
        changes = [
            f"{len(members):,} to {ranking.size:,}"
            for members, ranking in zip(self.before.communities, self.rankings, strict=True)
        ]
        stage = Stage(
            "Width",
            f"A width of {self.width:g} asks for about {2**self.width:.2g} times the members. The "
            f"lowest conductance near that size takes them from {listed(changes)}.",
            [community_groups(self.communities), sweeps.sweep_curve(curves)],
        )
        return [*self.before.steps(), stage]

    def reason(self, node: int) -> str:
        is_in = any(node in members for members in self.communities)
        for members, ranking in zip(self.before.communities, self.rankings, strict=True):
            if (node in members) != is_in == (node in ranking.members()):
                change = "takes it in" if is_in else "leaves it out"
                return f"the width {change}, as it {sweeps.rank_phrase(ranking, node)}"
        return self.before.reason(node)


@dataclass(eq=False)
class ScaleRun(KithRun):
    """`number` counts from 1, the tightest."""

    before: KithRun
    number: int

    @classmethod
    def of(cls, before: KithRun, scale: int) -> ScaleRun:
        number = min(scale, len(before.scales()))
        return cls(before.graph, [before.scales()[number - 1]], before.question, before, number)

    def scales(self) -> list[Nodes]:
        return self.before.scales()

    def doubtful(self) -> list[int]:
        return self.before.doubtful()

    def steps(self) -> list[Stage]:
        scales = self.scales()
        rings = [scales[0], *map(np.setdiff1d, scales[1:], scales)]
        labels = [f"From scale {number}" for number in range(1, len(scales) + 1)]
        stage = Stage(
            "Scales",
            "Kith clusters the surroundings from fine to coarse, and keeps the boundaries that "
            f"last longest. They hold {sizes_of(scales)} nodes. "
            f"You chose scale {self.number} of {len(scales)}.",
            [Groups(labels, rings)],
        )
        return [*self.before.steps(), stage]

    def reason(self, node: int) -> str:
        holding = [number for number, scale in enumerate(self.scales(), 1) if node in scale]
        if not holding:
            return "even the widest scale does not reach it"
        return f"the tightest scale that holds it is {holding[0]}, and you chose {self.number}"
