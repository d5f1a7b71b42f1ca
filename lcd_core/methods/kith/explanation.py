"""A Kith run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.method import Run
from lcd_core.methods.kith.groups import PRICE
from lcd_core.methods.kith.kernels.grouping import weigh_merge
from lcd_core.methods.kith.members import Community
from lcd_core.methods.kith.survey import Survey
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import Sweep
from lcd_core.stages import (
    Groups,
    Paths,
    Role,
    Scores,
    Stage,
    community_groups,
    counted,
    listed,
)

_MOST_GROUPS_SHOWN = 12
_MOST_ARROWS = 100


@dataclass(frozen=True)
class KithDetails:
    """`strengths[i]` maps each member of community i to the share of its edges that stay in it."""

    strengths: list[dict[Any, float]]


@dataclass(frozen=True, eq=False)
class Answer:
    """A community as it was found, and the ranking along which it was resized, if it was."""

    found: Community
    ranking: Sweep | None

    @cached_property
    def members(self) -> Nodes:
        return self.found.members if self.ranking is None else self.ranking.members()


@dataclass(eq=False)
class LoneRun(Run):
    """The run for a query with no edge."""

    def details(self) -> KithDetails:
        return KithDetails([dict.fromkeys(self.graph.nodes.take(self.communities[0]), 1.0)])

    def stages(self) -> list[Stage]:
        return [Stage("Community", self.notes[0], [community_groups(self.communities, "green")])]

    def why(self, node: int) -> str:
        if node in self.communities[0]:
            return f"{self.graph.at.label(node)} is the query, and has no edge."
        return f"{self.graph.at.label(node)} is out: the query has no edge."


@dataclass(eq=False)
class KithRun(Run):
    query: Nodes
    survey: Survey
    answers: list[Answer]
    width: float

    def details(self) -> KithDetails:
        return KithDetails(
            [
                dict(zip(self.graph.nodes.take(members), strengths.tolist(), strict=True))
                for members, strengths in zip(self.communities, self._strengths, strict=True)
            ]
        )

    def stages(self) -> list[Stage]:
        finding = [self._view(), self._small(), self._merged(), self._ties(), self._members()]
        return [*finding, *([self._resized()] if self.width else []), self._finished()]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node in self.query:
            whole = "the query" if len(self.query) == 1 else "part of the query"
            return f"{name} is {whole}, and so in every community."
        holding = [number for number, nodes in enumerate(self.communities) if node in nodes]
        if not holding:
            return f"{name} is out: {self._why_out(node)}."
        noun = "community" if len(holding) == 1 else "communities"
        where = listed([str(number + 1) for number in holding])
        return f"{name} is in {noun} {where}: {self._why_in(node, holding[0])}."

    def _why_in(self, node: int, number: int) -> str:
        answer = self.answers[number]
        if answer.ranking is not None and node not in answer.found.members:
            return f"the width takes it in, as it {sweeps.rank_phrase(answer.ranking, node)}"
        inside = int(np.isin(self.graph.at.adjacent(node), answer.members).sum())
        degree = self.graph.at.degree(node)
        return (
            f"it has {inside:,} of its {counted(degree, 'edge')} in community {number + 1}, "
            f"a strength of {inside / max(degree, 1):.2f}"
        )

    def _why_out(self, node: int) -> str:
        for answer in self.answers:
            if answer.ranking is not None and node in answer.found.members:
                return f"the width leaves it out, as it {sweeps.rank_phrase(answer.ranking, node)}"
        for number, answer in enumerate(self.answers, 1):
            if node in answer.found.admitted:
                if answer.found.cliquish:
                    return f"community {number} is made of cliques, and it has no two edges into it"
                return f"nothing but the query, at most, ties it to community {number}"
        grouping, neighbours = self.survey.grouping, self.graph.at.adjacent(node)
        links = [int(np.isin(neighbours, members).sum()) for members in self.communities]
        if not any(links):
            return "it has no edge to a member"
        has = (
            f"it has {max(links):,} of its {counted(len(neighbours), 'edge')} in community "
            f"{links.index(max(links)) + 1}"
        )
        places = np.flatnonzero(grouping.nodes == node).astype(np.int32)
        if not len(places):
            return f"{has}, and most of the others lead far from the query"
        others = [n for group, n in grouping.ties(places) if group not in self.survey.chosen]
        unseen = len(neighbours) - len(grouping.neighbours(places))
        if unseen > 2 * max(others, default=0):
            return f"{has}, and {unseen:,} leading far from the query"
        if others:
            return f"{has}, and it belongs with another group, where it has {others[0]:,}"
        return f"{has}, too few to draw it into that group"

    @cached_property
    def _strengths(self) -> list[Floats]:
        return [
            np.diff(self.graph.at.induced(members)[0])
            / np.maximum(self.graph.at.degrees(members), 1)
            for members in self.communities
        ]

    @cached_property
    def _own(self) -> list[int]:
        return list(dict.fromkeys(answer.found.group for answer in self.answers))

    @cached_property
    def _shown(self) -> list[int]:
        """Groups in the order of their colours: the communities', the query's, their neighbours."""
        grouping, own = self.survey.grouping, self._own
        ties = [*self.survey.ties, *grouping.ties(grouping.places(own[0]))]
        return list(dict.fromkeys([*own, *(group for group, _ in ties)]))[:_MOST_GROUPS_SHOWN]

    def _groups(self, groups: list[int]) -> Groups:
        grouping = self.survey.grouping
        sets = [grouping.nodes[grouping.places(group)] for group in groups]
        return Groups([f"Group {number + 1}" for number in range(len(sets))], sets)

    def _view(self) -> Stage:
        nodes, sizes = self.survey.grouping.nodes, self.survey.sizes
        text = "A diffusion from the query and its neighbours brings "
        text += f"{counted(sizes[0], 'node')} into view."
        if len(sizes) > 1:
            text += (
                " Each further look goes twice as far, until the query's groups stop changing. "
                f"After {len(sizes)} looks, {sizes[-1]:,} nodes are in view."
            )
        return Stage("View", text, [Role("In view", nodes, "blue")])

    def _small(self) -> Stage:
        grouping = self.survey.grouping
        own = np.isin(grouping.group, self.survey.chosen)
        near = np.isin(grouping.group, self._shown)
        count = len(grouping.nodes)
        weight = count * np.bincount(grouping.small[own], minlength=count)
        weight += np.bincount(grouping.small[near], minlength=count)
        shown = np.argsort(-weight, kind="stable")[: np.count_nonzero(weight)][:_MOST_GROUPS_SHOWN]
        sets = [grouping.nodes[grouping.small == group] for group in shown]
        n_small = len(np.unique(grouping.small))
        return Stage(
            "Small groups",
            "Each node joins the neighbours among whom its edges are least likely to be chance. "
            f"That makes {counted(n_small, 'small group')}"
            + (
                f", of which {len(sets)} near the query are coloured."
                if n_small > len(sets)
                else "."
            ),
            [Groups([f"Small group {number + 1}" for number in range(len(sets))], sets)],
        )

    def _merged(self) -> Stage:
        grouping, own = self.survey.grouping, self._shown[0]
        text = (
            "Two groups merge unless their edges give enough evidence that they are two. "
            f"That leaves {counted(len(np.unique(grouping.group)), 'group')}."
        )
        rivals = [tie for tie in grouping.ties(grouping.places(own)) if tie[0] != own]
        if rivals and rivals[0][0] in self._shown:
            rival, between = rivals[0]
            evidence, cost, leak, _ = weigh_merge(
                grouping.sums, own, rival, float(between), grouping.total
            )
            text += (
                f" Groups 1 and {self._shown.index(rival) + 1} share {counted(between, 'edge')}, "
                "and stay apart"
            )
            times = evidence * leak / (PRICE * cost)
            text += f" on {times:.1f} times the evidence needed." if times > 1 else "."
        return Stage("Merged groups", text, [self._groups(self._shown)])

    def _ties(self) -> Stage:
        grouping, ties = self.survey.grouping, self.survey.ties
        own = self._own
        steps = [
            (int(grouping.nodes[place]), int(grouping.nodes[end]), int(grouping.group[end]))
            for place in self.survey.places
            for end in grouping.indices[grouping.indptr[place] : grouping.indptr[place + 1]]
        ]
        arrows = [
            Paths(
                f"Edges into group {number + 1}",
                [(start, end) for start, end, into in steps if into == group][:_MOST_ARROWS],
                number,
            )
            for number, group in enumerate(own)
        ]
        counts = [f"{dict(ties)[group]:,} into group {at + 1}" for at, group in enumerate(own)]
        strays = sum(links for group, links in ties if group not in self.survey.chosen)
        return Stage(
            "The query's groups",
            f"The query belongs where its edges go: {listed(counts)}."
            + (f" It has {strays:,} more, too scattered to tie it elsewhere." if strays else ""),
            [self._groups(own), *arrows],
        )

    def _members(self) -> Stage:
        grouping = self.survey.grouping
        found = [answer.found for answer in self.answers]
        pairs = [(each.members, grouping.nodes[grouping.places(each.group)]) for each in found]
        joined = np.unique(np.concatenate([np.setdiff1d(*pair) for pair in pairs]))
        joined = np.setdiff1d(joined, grouping.nodes[self.survey.places])
        members, grouped = map(np.concatenate, zip(*pairs, strict=True))
        left = np.setdiff1d(grouped, members)
        roles = [Role("Also a member", joined, "ink", "ring"), Role("Let go", left, "grey")]
        return Stage(
            "Members",
            "Nodes of other groups join if they have nearly as many edges into this one, or are "
            f"linked to most of it ({len(joined) or 'none'} here). Loosely tied nodes are let go "
            f"({len(left) or 'none'} here)."
            + " Cliques that meet only in the query are parted."
            * (len(found) > len(self._own)),
            [
                community_groups([each.members for each in found], "green"),
                *(role for role in roles if len(role.nodes)),
            ],
        )

    def _resized(self) -> Stage:
        rankings = [
            (f"Community {number + 1}", answer.ranking, number)
            for number, answer in enumerate(self.answers)
            if answer.ranking is not None
        ]
        changes = [f"{len(each.found.members):,} to {len(each.members):,}" for each in self.answers]
        return Stage(
            "Width",
            f"A width of {self.width:g} asks for about {2**self.width:.2g} times the members. The "
            f"lowest conductance near that size takes them from {listed(changes)}.",
            [community_groups(self.communities), sweeps.sweep_curve(rankings)],
        )

    def _finished(self) -> Stage:
        several = len(self.communities) > 1
        strengths = [
            Scores(f"Strength in {number + 1}", members, values, community=number)
            if several
            else Scores("Strength", members, values, "on request")
            for number, (members, values) in enumerate(
                zip(self.communities, self._strengths, strict=True)
            )
        ]
        sizes = listed([f"{len(members):,}" for members in self.communities])
        return Stage(
            "Communities" if several else "Community",
            f"Kith finds {counted(len(self.communities), 'community', 'communities')} of {sizes} "
            "nodes. A member's strength is the share of its edges that stay inside.",
            [community_groups(self.communities, "green"), *strengths],
        )
