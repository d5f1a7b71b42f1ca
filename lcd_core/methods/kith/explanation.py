"""How Kith explains its first answer."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.methods.kith.groups import PRICE, by_links
from lcd_core.methods.kith.kernels.grouping import price_for, weigh_merge
from lcd_core.methods.kith.members import Community
from lcd_core.methods.kith.run import KithRun
from lcd_core.methods.kith.survey import Survey
from lcd_core.stages import Groups, Paths, Role, Stage, community_groups, counted, listed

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
    """`found` has a record for each of the communities."""

    survey: Survey
    found: list[Community]

    def steps(self) -> list[Stage]:
        return [self._view(), self._small(), self._merged(), self._ties(), self._members()]

    def reason(self, node: int) -> str:
        for number, members in enumerate(self.communities, 1):
            if node in members:
                return self._edges_into(node, number)
        for number, found in enumerate(self.found, 1):
            if node in found.admitted:
                if found.cliquish:
                    return f"community {number} is made of cliques, and it has no two edges into it"
                return f"nothing but the query, at most, ties it to community {number}"
        neighbours = self.graph.at.adjacent(node)
        edges = [int(np.isin(neighbours, members).sum()) for members in self.communities]
        if not any(edges):
            return "it has no edge to a member"
        return f"{self._edges_into(node, edges.index(max(edges)) + 1)}, {self._elsewhere(node)}"

    def _edges_into(self, node: int, number: int) -> str:
        graph = self.graph
        inside = np.isin(graph.at.adjacent(node), self.communities[number - 1])
        has = f"it has {inside.sum():,} of its {counted(len(inside), 'edge')} in community {number}"
        if graph.used_weights is None:
            return has
        weights = graph.used_weights[graph.indptr[node] : graph.indptr[node + 1]]
        return f"{has} ({weights[inside].sum() / weights.sum():.0%} by weight)"

    def _elsewhere(self, node: int) -> str:
        grouping = self.survey.grouping
        if node not in grouping.view.nodes:
            return "and most of the others lead far from the query"
        links, edges = grouping.ties(grouping.view.nodes == node)
        others = [int(edges[group]) for group in by_links(links) if group not in self.survey.chosen]
        unseen = self.graph.at.degree(node) - int(edges.sum())
        if unseen > 2 * max(others, default=0):
            return f"and {unseen:,} leading far from the query"
        if others:
            return f"and it belongs with another group, where it has {others[0]:,}"
        return "too few to draw it into that group"

    @cached_property
    def _own(self) -> list[int]:
        return list(dict.fromkeys(found.group for found in self.found))

    @cached_property
    def _shown(self) -> list[int]:
        """Groups in the order of their colours: the communities', the query's, their neighbours."""
        grouping, own = self.survey.grouping, self._own
        tied = by_links(grouping.ties(self.survey.is_query)[0])
        beside = by_links(grouping.ties(grouping.group == own[0])[0])
        return list(dict.fromkeys([*own, *tied, *beside]))[:_MOST_GROUPS_SHOWN]

    def _groups(self, groups: list[int]) -> Groups:
        sets = [self.survey.grouping.members(group) for group in groups]
        return Groups([f"Group {number + 1}" for number in range(len(sets))], sets)

    def _view(self) -> Stage:
        nodes, sizes = self.survey.grouping.view.nodes, self.survey.sizes
        first = counted(sizes[0], "node")
        text = f"Random walks from the query and its neighbours bring {first} into view."
        if len(nodes) == self.graph.n_nodes:
            text = (
                "The query's surroundings are so much of the graph that Kith takes all "
                f"{len(nodes):,} nodes into view."
            )
        elif len(sizes) > 1:
            text += (
                " Each further look goes twice as far, until the query's groups stop changing. "
                f"After {len(sizes)} looks, {sizes[-1]:,} nodes are in view."
            )
        return Stage("Look around", text, [Role("In view", nodes, "blue")])

    def _small(self) -> Stage:
        grouping = self.survey.grouping
        own = np.isin(grouping.group, self.survey.chosen)
        near = np.isin(grouping.group, self._shown)
        count = len(grouping.view)
        weight = count * np.bincount(grouping.small[own], minlength=count)
        weight += np.bincount(grouping.small[near], minlength=count)
        shown = np.argsort(-weight, kind="stable")[: np.count_nonzero(weight)][:_MOST_GROUPS_SHOWN]
        sets = [grouping.view.nodes[grouping.small == group] for group in shown]
        n_small = len(np.unique(grouping.small))
        text = (
            "Each node joins the neighbours among whom its edges are least likely to be chance. "
            f"That makes {counted(n_small, 'small group')}"
        )
        text += (
            f", of which {len(sets)} near the query are coloured." if n_small > len(sets) else "."
        )
        labels = [f"Small group {number + 1}" for number in range(len(sets))]
        return Stage("Small groups", text, [Groups(labels, sets)])

    def _merged(self) -> Stage:
        grouping, own = self.survey.grouping, self._shown[0]
        text = (
            "Two groups merge unless their edges give enough evidence that they are two. "
            f"That leaves {counted(len(np.unique(grouping.group)), 'group')}."
        )
        links, edges = grouping.ties(grouping.group == own)
        rival = next((group for group in by_links(links) if group != own), None)
        if rival is not None and rival in self._shown:
            evidence, cost, leak, _ = weigh_merge(
                grouping.sums, own, rival, float(links[rival]), grouping.view.total
            )
            text += (
                f" Groups 1 and {self._shown.index(rival) + 1} share "
                f"{counted(int(edges[rival]), 'edge')}, and stay apart"
            )
            times = evidence * leak / (price_for(grouping.sums, own, rival, PRICE) * cost)
            text += f" on {times:.1f} times the evidence needed." if times > 1 else "."
        return Stage("Merged groups", text, [self._groups(self._shown)])

    def _ties(self) -> Stage:
        grouping, own, is_query = self.survey.grouping, self._own, self.survey.is_query
        view, edges = grouping.view, grouping.ties(is_query)[1]
        starts = view.nodes[is_query].repeat(np.diff(view.indptr)[is_query])
        ends = view.edges_from(is_query)[0]
        steps = np.column_stack([starts, view.nodes[ends]])
        arrows = [
            Paths(
                f"Edges into group {number + 1}",
                steps[grouping.group[ends] == group][:_MOST_ARROWS].tolist(),
                number,
            )
            for number, group in enumerate(own)
        ]
        counts = [f"{edges[group]:,} into group {at + 1}" for at, group in enumerate(own)]
        text = f"The query belongs where its edges go: {listed(counts)}."
        if strays := edges.sum() - edges[self.survey.chosen].sum():
            text += f" It has {strays:,} more, which are not enough to tie it elsewhere."
        return Stage("The query's groups", text, [self._groups(own), *arrows])

    def _members(self) -> Stage:
        pairs = [(each.members, self.survey.grouping.members(each.group)) for each in self.found]
        joined = np.unique(np.concatenate([np.setdiff1d(*pair) for pair in pairs]))
        joined = np.setdiff1d(joined, self.question.query)
        members, grouped = map(np.concatenate, zip(*pairs, strict=True))
        left = np.setdiff1d(grouped, members)
        roles = [Role("Also a member", joined, "ink", "ring"), Role("Let go", left, "grey")]
        text = (
            "Nodes of other groups join if they have nearly as many edges into this one "
            f"({len(joined) or 'none'} here). Loosely tied nodes are let go "
            f"({len(left) or 'none'} here)."
        )
        if len(self.found) > len(self._own):
            text += " Cliques that meet only in the query are parted."
        groups = community_groups(self.communities, "green")
        return Stage("Members", text, [groups, *(role for role in roles if len(role.nodes))])
