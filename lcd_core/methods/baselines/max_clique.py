"""Growth from each of the query's maximal cliques, after Meng and others' LCD-MC.

The largest clique of the query that no community holds yet is grown into a community, until every
clique of the query is held. Cliques are never listed, since a node can have millions: each round
is one branch-and-bound search.

The paper's gain formula was not available to us, so the growth is the M method's. Results can
differ from the paper's for that reason.

The searches together may take half of `max_work`, and so may the growths. It stops at 100
communities, and seeks cliques among at most 4,096 neighbours.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 9, method="max-clique")
>>> [sorted(clique, key=int) for clique in result.details.cliques]
[['9', '31', '33', '34'], ['1', '3', '9']]
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lcd_core.arrays import as_nodes
from lcd_core.graph import Graph
from lcd_core.kernels.fitness import grow_by_m
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.steps.cliques import CliqueSearch
from lcd_core.methods.steps.growth import NO_EDGE, Bounds, grow, limit_note
from lcd_core.methods.steps.growth_run import figure, in_communities
from lcd_core.methods.steps.m_run import MRun
from lcd_core.stages import Role, Stage, community_groups, counted, listed, sizes_of

MOST_COMMUNITIES = 100
_MOST_GROWTH_STAGES = 6


def max_clique(graph: Graph, query: int, options: Bounds) -> Run:
    """Grow the largest clique that is not yet held, until there is none."""
    alone = as_nodes([query])
    search = CliqueSearch(graph, alone, options.max_work // 2)
    growths: list[MRun] = []
    work_left = options.max_work // 2
    while (clique := search.largest()) is not None:
        if len(growths) == MOST_COMMUNITIES or work_left < 0:
            break
        outcome = grow(graph, grow_by_m, clique, Bounds(options.max_size, work_left), None)
        growths.append(MRun.of(graph, alone, outcome, options))
        search.pass_over(outcome.members)
        work_left -= outcome.work
    notes = search.limits_met()
    if clique is not None and len(growths) == MOST_COMMUNITIES:
        notes.append(f"It stopped at the limit of {MOST_COMMUNITIES} communities.")
    elif clique is not None or any(growth.limited for growth in growths):
        notes.append(limit_note(options))
    if graph.at.degree(query) == 0:
        return MaxCliqueRun(graph, [alone], query, growths, notes=[NO_EDGE])
    communities = distinct_best_first(graph, [growth.communities[0] for growth in growths])
    return MaxCliqueRun(graph, communities, query, growths, notes=notes, limited=bool(notes))


@dataclass(frozen=True)
class MaxCliqueDetails:
    """The cliques that were grown, largest first."""

    cliques: list[frozenset[Any]]


@dataclass(eq=False)
class MaxCliqueRun(Run):
    """No two `growths` end alike, since each starts from a clique that the earlier ones lack."""

    query: int
    growths: list[MRun]

    def details(self) -> MaxCliqueDetails:
        return MaxCliqueDetails([self.graph.at.name_set(growth.start) for growth in self.growths])

    def stages(self) -> list[Stage]:
        groups = community_groups(self.communities)
        if not self.growths:
            return [Stage("Communities", " ".join(self.notes), [groups])]
        in_cliques = np.unique(np.concatenate([growth.start for growth in self.growths]))
        finished = Stage(
            "Communities",
            f"Growth from {counted(len(self.growths), 'clique')} gives "
            f"{sizes_of(self.communities)} nodes. "
            + ("A limit cut it short." if self.limited else "Every clique of the query is held."),
            [groups, Role("In a starting clique", in_cliques, "ink", "ring")],
        )
        shown = range(min(len(self.growths), _MOST_GROWTH_STAGES))
        return [*(stage for turn in shown for stage in self._clique_and_growth(turn)), finished]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node == self.query and self.communities:
            return f"{name} is the query, and so in every community."
        if not self.growths:
            return f"{name} is out: no clique of the query was grown."
        holding = [number for number, nodes in enumerate(self.communities) if node in nodes]
        if holding:
            reason = self._by_community[holding[0]].reason(node)
            return f"{name} is in {in_communities(holding)}: {reason}."
        neighbours = self.graph.at.adjacent(node)
        links = [int(np.isin(neighbours, nodes).sum()) for nodes in self.communities]
        if max(links) == 0:
            return f"{name} is out: it has no edge into any community."
        nearest = links.index(max(links))
        reason = self._by_community[nearest].reason(node)
        return f"{name} is out: for community {nearest + 1}, the nearest, {reason}."

    @cached_property
    def _by_community(self) -> list[MRun]:
        by_members = {growth.communities[0].tobytes(): growth for growth in self.growths}
        return [by_members[nodes.tobytes()] for nodes in self.communities]

    def _clique_and_growth(self, turn: int) -> list[Stage]:
        growth = self.growths[turn]
        tone = self._by_community.index(growth)
        earlier = []
        if turn:
            held = np.unique(np.concatenate([done.members for done in self.growths[:turn]]))
            earlier = [Role("In an earlier community", held, "grey")]
        which = "that no community holds yet " if turn else ""
        names = listed([self.graph.at.label(node) for node in growth.start.tolist()])
        return [
            Stage(
                f"Clique {turn + 1}",
                f"The query's largest clique {which}has {len(growth.start):,} nodes: {names}.",
                [*earlier, Role("Clique", growth.start, tone)],
            ),
            Stage(
                f"Growth {turn + 1}",
                f"The M method adds {counted(len(growth.steps), 'node')} to it, and takes M, the "
                f"edges inside over the edges that leave, from {figure(growth.scores[0])} to "
                f"{figure(growth.scores[-1])}.",
                [
                    *earlier,
                    Role("Grown", growth.members, tone),
                    Role("Clique", growth.start, "ink", "ring"),
                    growth.step_numbers(),
                    growth.curve(tone),
                ],
            ),
        ]


METHOD = Method(
    name="max-clique",
    title="Maximal cliques",
    family=Family.SEVERAL,
    description="Grows a community by M from the query's largest clique, then from the largest "
    "that is not yet in a community, and so on.",
    when="For a node in several communities that are rich in triangles. Every stray edge of the "
    "query is a clique too, so it tends to give too many.",
    citation="After Meng, Zhu, Zhou and Zhou, Local Community Detection in Complex Networks Based "
    "on Maximum Cliques Extension, Mathematical Problems in Engineering, 2014",
    options_type=Bounds,
    run=max_clique,
    rank=6,
)
