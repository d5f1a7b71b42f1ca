"""CDFR: community detection by fuzzy relations.

Every node follows its NGC, the node of greater centrality with the strongest path from it, unless
the strength of that path, its fuzzy relation, is under the threshold. A node that follows none is
a centre. The answer is the query's centre and all who follow it, directly or through others.

We follow section 3.3 of the LOCD paper, and adjust the relations as `locd` does. The paper sets the
threshold by eye, at the gap in the decision graph; the default is LOCD's 0.5.

The method is global. The relations of all nodes are worked out at the first query and kept. On a
graph of more than `max_edges`, they are worked out for each query among the 10,000 nearest nodes.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("karate"), 17, method="cdfr").details.chain
['17', '6', '1']
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.growth import NO_EDGE
from lcd_core.methods.steps.relations import Relations, nearest_nodes, relate, threshold_option
from lcd_core.methods.steps.sets import rim
from lcd_core.options import integer
from lcd_core.stages import Paths, Role, Stage, community_groups, counted

MOST_NEAREST = 10_000
WORK_FOR_NEAREST = 50_000_000
WORK_AN_EDGE = 500
_MOST_EXPLAINED = 1_000
"""Beyond this many nodes, the stages keep to the community and its rim."""


@dataclass(frozen=True)
class Options:
    threshold: float = threshold_option("centres")
    max_edges: int = integer(
        2_000_000,
        f"On a graph with more edges, only the {MOST_NEAREST:,} nearest nodes are looked at.",
        low=0,
        high=2_000_000_000,
    )


def cdfr(graph: Graph, query: int, options: Options) -> Run:
    """Follow the NGC links up from the query to its centre, then down to all its followers."""
    notes = []
    if graph.n_edges <= options.max_edges:
        forest = graph.at.fact(_whole_forest)
    else:
        near = nearest_nodes(graph, as_nodes([query]), MOST_NEAREST, MOST_NEAREST)
        forest = Forest.of(relate(graph, np.sort(near[:MOST_NEAREST]), WORK_FOR_NEAREST))
        if len(near) > MOST_NEAREST:
            notes.append(
                f"The graph is over the limit of {options.max_edges:,} edges, so only the "
                f"{MOST_NEAREST:,} nearest nodes were looked at. Raise max_edges to take all."
            )
    if forest.relations.limited:
        notes.append("The search for NGC nodes met its limit, so some links may be missing.")
    chain = forest.chain(query, options.threshold)
    members = forest.followers(chain[-1], options.threshold)
    if graph.at.degree(query) == 0:
        return CdfrRun(graph, [members], forest, chain, options.threshold, notes=[NO_EDGE])
    return CdfrRun(
        graph, [members], forest, chain, options.threshold, notes=notes, limited=bool(notes)
    )


@dataclass(frozen=True, eq=False)
class Forest:
    """The NGC links, and their reverse: row i of `offsets` and `children` is for place i."""

    relations: Relations
    offsets: Counts
    children: Nodes

    @classmethod
    def of(cls, relations: Relations) -> Forest:
        children = as_nodes(relations.ngc.argsort(kind="stable"))
        starts = relations.ngc[children].searchsorted(relations.nodes)
        return cls(relations, np.append(starts, len(children)), children)

    def chain(self, node: int, threshold: float) -> list[int]:
        """The node, the one that it follows, and so on to their centre."""
        relations, chain = self.relations, [node]
        while True:
            at = relations.place(chain[-1])
            if relations.ngc[at] < 0 or relations.values[at] < threshold:
                return chain
            chain.append(int(relations.ngc[at]))

    def followers(self, centre: int, threshold: float) -> Nodes:
        layers = [as_nodes([self.relations.place(centre)])]
        while len(layers[-1]):
            below = gather_rows(self.offsets, self.children, layers[-1])[1]
            layers.append(below[self.relations.values[below] >= threshold])
        return self.relations.nodes[np.sort(np.concatenate(layers))]


def _whole_forest(graph: Graph) -> Forest:
    everyone = np.arange(graph.n_nodes, dtype=np.int32)
    return Forest.of(relate(graph, everyone, WORK_FOR_NEAREST + WORK_AN_EDGE * graph.n_edges))


@dataclass(frozen=True)
class CdfrDetails:
    """`chain` leads from the query to its centre. `ngc` and `relations` are the members'."""

    chain: list[Any]
    ngc: dict[Any, Any]
    relations: dict[Any, float]


@dataclass(eq=False)
class CdfrRun(Run):
    forest: Forest
    chain: list[int]
    threshold: float

    def details(self) -> CdfrDetails:
        return CdfrDetails(self.graph.nodes.take(as_nodes(self.chain)), *self._of_members.names())

    def stages(self) -> list[Stage]:
        members, groups = self.communities[0], community_groups(self.communities, "green")
        if self.graph.at.degree(self.chain[0]) == 0:
            return [Stage("Community", NO_EDGE, [groups])]
        shown, noun = self.forest.relations, "node"
        if len(shown.nodes) > _MOST_EXPLAINED:
            around = [node for node in rim(self.graph, members) if node in shown]
            shown, noun = shown.among(np.union1d(members, as_nodes(around))), "node nearby"
        centres = shown.nodes[(shown.ngc < 0) | (shown.values < self.threshold)]
        name = self.graph.at.label(self.chain[-1])
        centre = Role("Centre", as_nodes(self.chain[-1:]), "ink", "ring")
        return [
            shown.links_stage(noun),
            shown.decision_stage(self.threshold, centres, "Centre"),
            Stage(
                "The query's centre",
                f"{self._story(self.chain)}.",
                [centre, Paths("Follows", [*pairwise(self.chain)], "ink"), *shown.tooltips()],
            ),
            Stage(
                "Community",
                f"The community is the centre {name} and its "
                f"{counted(len(members) - 1, 'follower')}, direct or through others.",
                [groups, centre, self._of_members.arrows(self.threshold), *shown.tooltips()],
            ),
        ]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node not in self.forest.relations:
            return f"{name} is out: it is not among the nodes that were looked at."
        chain = self.forest.chain(node, self.threshold)
        verdict = "in" if chain[-1] == self.chain[-1] else "out"
        return f"{name} is {verdict}: {self._story(chain, 'it')}."

    @cached_property
    def _of_members(self) -> Relations:
        return self.forest.relations.among(self.communities[0])

    def _story(self, chain: list[int], subject: str = "The query") -> str:
        standing = self.forest.relations.phrase(chain[0])
        if len(chain) == 1:
            return f"{subject} is a centre, as {standing}"
        return (
            f"{subject} follows {counted(len(chain) - 1, 'link')} to the centre "
            f"{self.graph.at.label(chain[-1])}, and {standing}"
        )


METHOD = Method(
    name="cdfr",
    title="CDFR",
    family=Family.SINGLE,
    description="Lets every node follow the more central node that it is closest to. The query's "
    "community is all who end up following the same centre.",
    when="To see the partition behind LOCD's representatives. It is global: the first query reads "
    "the whole graph, and later ones are instant.",
    citation="Luo, Yan, Bu and Zhang, Community Detection by Fuzzy Relations, IEEE Transactions on "
    "Emerging Topics in Computing, 2017",
    options_type=Options,
    run=cdfr,
    rank=16,
    local=False,
)
