"""A Kith run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.methods.kith.groups import PRICE
from lcd_core.methods.kith.kernels.grouping import weigh_merge
from lcd_core.methods.kith.members import Community
from lcd_core.methods.kith.run import KithRun
from lcd_core.methods.kith.survey import Survey
from lcd_core.stages import (
    Groups,
    Paths,
    Role,
    Stage,
    community_groups,
    counted,
    listed,
)

_MOST_GROUPS_SHOWN = 12
_MOST_ARROWS = 100


@dataclass(eq=False)
class LoneRun(KithRun):
    """The run for a query with no edge."""

    def steps(self) -> list[Stage]:
        return []

    def reason(self, node: int) -> str:
        return "the query has no edge"


@dataclass(eq=False)
class FoundRun(KithRun):
    survey: Survey
    found: list[Community]

    def steps(self) -> list[Stage]:
        return [self._view(), self._small(), self._merged(), self._ties(), self._members()]

    def reason(self, node: int) -> str:
        for number, members in enumerate(self.communities, 1):
            if node in members:
                inside = int(np.isin(self.graph.at.adjacent(node), members).sum())
                edges = counted(self.graph.at.degree(node), "edge")
                return f"it has {inside:,} of its {edges} in community {number}"
        return self._why_out(node)

    def _why_out(self, node: int) -> str:
        for number, found in enumerate(self.found, 1):
            if node in found.admitted:
                if found.cliquish:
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
    def _own(self) -> list[int]:
        return list(dict.fromkeys(found.group for found in self.found))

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
        found = self.found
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
