"""(alpha, gamma)-OCS: overlapping community search by percolation of near-cliques.

A clique here is k nodes with at least gamma of the possible edges. Two are adjacent if they share
alpha nodes, and a community is all the cliques that a chain of adjacent ones links to a clique of
the query. With gamma = 1 and alpha = k - 1, that is the clique percolation method. The LOCD paper's
(2, 1)-OCS is the default; its (3, 0.8) and (3, 0.9) are k = 4 with that gamma.

The search is the exact one. A clique may miss at most k - 2 edges, which keeps it connected; the
paper does not ask that. Percolation often spans a whole real graph, so it goes breadth first and
stops at `max_size` nodes in all, or at `max_work`. Communities that would have met further out then
stay apart.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 9, method="ocs", k=4)
>>> [sorted(community, key=int) for community in result.communities]
[['9', '31', '33', '34']]
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.baselines.kernels.percolation import percolate
from lcd_core.methods.steps.growth import NO_EDGE, limit_note, max_size_option, max_work_option
from lcd_core.methods.steps.growth_run import in_communities
from lcd_core.options import integer, number
from lcd_core.stages import (
    Curve,
    Role,
    Scores,
    Series,
    Stage,
    community_groups,
    counted,
    sizes_of,
)


@dataclass(frozen=True)
class Options:
    k: int = integer(
        3,
        "The size of the fully linked groups (cliques) that a community is a chain of.",
        low=3,
        high=10,
    )
    gamma: float = number(
        1.0, "The share of its possible edges that such a group must have.", low=0.5, high=1
    )
    alpha: int | None = integer(
        None,
        "How many nodes a group shares with the next in the chain; none is all but one.",
        low=1,
        high=9,
        also=(None,),
    )
    max_size: int = max_size_option(counting="nodes reached")
    max_work: int = max_work_option()


@dataclass(frozen=True)
class Rule:
    """Cliques of `k` nodes and at least `edges` edges, adjacent if they share `alpha` nodes."""

    k: int
    edges: int
    alpha: int

    @property
    def clique(self) -> str:
        whole = self.edges == math.comb(self.k, 2)
        return f"clique of {self.k} nodes" + ("" if whole else f" with at least {self.edges} edges")


def ocs(graph: Graph, query: int, options: Options) -> Run:
    rule, notes = _rule(options)
    alone = as_nodes([query])
    subsets = as_nodes(np.array(list(combinations(range(rule.k), rule.alpha))))
    with graph.at.scratch() as seen:
        faces, components, chains, limited = percolate(
            graph.indptr,
            graph.indices,
            seen,
            query=alone,
            k=rule.k,
            slack=math.comb(rule.k, 2) - rule.edges,
            subsets=subsets,
            max_size=options.max_size,
            max_work=options.max_work,
        )
    communities = _by_component(faces, components.repeat(rule.alpha))
    if limited:
        notes.append(limit_note(options, "The percolation was cut short"))
    elif graph.at.degree(query) == 0:
        communities, notes = [alone], [NO_EDGE]
    elif not communities:
        notes.append(f"The query is in no {rule.clique}, so this method gives it no community.")
    return OcsRun(
        graph,
        distinct_best_first(graph, communities),
        query=query,
        rule=rule,
        faces=faces,
        chains=chains,
        notes=notes,
        limited=limited,
    )


def _rule(options: Options) -> tuple[Rule, list[str]]:
    """The rule that the options ask for, or the nearest one that is defined, with a note."""
    k, pairs, notes = options.k, math.comb(options.k, 2), []
    edges, alpha = math.ceil(round(options.gamma * pairs, 9)), options.alpha or k - 1
    if edges < pairs - (k - 2):
        edges = pairs - (k - 2)
        notes.append(f"To be connected, a clique needs {edges} edges, more than gamma asks.")
    if alpha >= k:
        alpha = k - 1
        notes.append(f"Two cliques of {k} nodes share at most {alpha}, so alpha was taken as that.")
    return Rule(k, edges, alpha), notes


def _by_component(nodes: Nodes, components: Nodes) -> list[Nodes]:
    pairs = np.sort(components.astype(np.int64) << 32 | nodes)
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    ends = np.flatnonzero(np.diff(pairs >> 32)) + 1
    return np.split(as_nodes(pairs & 0xFFFFFFFF), ends) if len(pairs) else []


@dataclass(frozen=True)
class OcsDetails:
    """For each node reached, the fewest adjacent cliques that lead from the query to it."""

    chain_lengths: dict[Any, int]


@dataclass(eq=False)
class OcsRun(Run):
    """`faces` are the sets of alpha nodes, end to end, by rising length of their `chains`."""

    query: int
    rule: Rule
    faces: Nodes
    chains: Nodes

    def details(self) -> OcsDetails:
        nodes, lengths = self._reached
        return OcsDetails(dict(zip(self.graph.nodes.take(nodes), lengths.tolist(), strict=True)))

    def stages(self) -> list[Stage]:
        groups = community_groups(self.communities)
        nodes, lengths = self._reached
        if not len(nodes):
            return [
                Stage("Community" if self.communities else "No community", self.notes[-1], [groups])
            ]
        nearest, totals = nodes[lengths == 1], np.bincount(lengths)[1:].cumsum()
        steps = np.arange(1.0, len(totals) + 1)
        return [
            Stage(
                "The query's cliques",
                f"{len(nearest) - 1:,} nodes are in a {self.rule.clique} with the query.",
                [Role("In a clique with the query", nearest, "green")],
            ),
            Stage(
                "Percolation",
                f"Each clique leads on to those that share {counted(self.rule.alpha, 'node')} with "
                f"it. Chains of up to {counted(len(totals), 'clique')} reach {len(nodes):,} nodes.",
                [
                    Scores("Cliques in its chain", nodes, lengths.astype(np.float64)),
                    Curve(
                        *("Cliques in the chain", "Nodes reached"),
                        [Series("Nodes reached", steps, totals.astype(np.float64))],
                    ),
                ],
            ),
            Stage(
                "Communities",
                "Cliques that a chain links are one community. That gives "
                f"{counted(len(self.communities), 'community', 'communities')}, of "
                f"{sizes_of(self.communities)} nodes."
                + (" A limit cut it short." if self.limited else ""),
                [groups],
            ),
        ]

    def why(self, node: int) -> str:
        name, clique = self.graph.at.label(node), self.rule.clique
        holding = [number for number, nodes in enumerate(self.communities) if node in nodes]
        if holding and node == self.query:
            return f"{name} is the query, and so in every community."
        if holding:
            nodes, lengths = self._reached
            length = lengths[nodes.searchsorted(np.int32(node))]
            reason = (
                f"it is in a {clique} with the query"
                if length == 1
                else f"a chain of {length:,} adjacent cliques leads from the query to it"
            )
            return f"{name} is in {in_communities(holding)}: {reason}."
        if self.limited:
            return f"{name} is out: the percolation met its limit before it came there."
        if not len(self.faces):
            return f"{name} is out: the query is in no {clique}."
        return (
            f"{name} is out: no {clique} that holds it shares "
            f"{counted(self.rule.alpha, 'node')} with a clique of a community."
        )

    @cached_property
    def _reached(self) -> tuple[Nodes, Nodes]:
        nodes, first = np.unique(self.faces, return_index=True)
        return nodes, self.chains[first // self.rule.alpha]


METHOD = Method(
    name="ocs",
    title="OCS (clique percolation)",
    family=Family.SEVERAL,
    description="Rolls a small clique from the query through the graph. Each region that it can "
    "reach is one community.",
    when="For communities made of overlapping triangles or cliques. Much depends on k: too small "
    "floods the graph, too large finds nothing.",
    citation="Cui, Xiao, Wang, Lu and Wang, Online Search of Overlapping Communities, ACM SIGMOD "
    "International Conference on Management of Data, 2013",
    options_type=Options,
    run=ocs,
    rank=5,
)
