"""L-DEMON: DEMON on S-MLC's sample.

Around each sampled node, label propagation splits its neighbours into groups; each group with the
node itself is a vote for a community. Votes of `smallest` nodes or more are merged while at most
the share `merge` of the smaller lies outside the larger. Those that hold the query are kept. The
S-MLC paper gives no value for `merge`. With weights, the sample and the propagation go by them.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 12, method="l-demon")
>>> result.communities, result.notes
([], ['12 is in no group of 4 or more nodes in any neighbourhood.'])
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.baselines.kernels.labels import propagate_labels
from lcd_core.methods.steps.sampling import Sample, SampleOptions, take_sample
from lcd_core.methods.steps.weights import induced
from lcd_core.options import integer, number
from lcd_core.stages import Groups, Stage, community_groups, counted

MOST_ROUNDS = 20
MOST_VOTES = 3_000
_MOST_SHOWN = 8


@dataclass(frozen=True)
class Options(SampleOptions):
    smallest: int = integer(4, "The fewest nodes that a group may have.", low=2)
    merge: float = number(
        0.25, "Two groups merge if at most this share of the smaller is not shared.", low=0, high=1
    )
    random_state: int = integer(0, "Another number visits the nodes in another order.", low=0)


@dataclass(frozen=True)
class DemonDetails:
    """`groups` are all the merged groups of the sample, with or without the query."""

    sample: frozenset[Any]
    groups: list[frozenset[Any]]


def l_demon(graph: Graph, query: int, options: Options) -> Run:
    sample = take_sample(graph, query, options)
    votes = _votes(graph, sample.nodes, options)
    groups = [as_nodes(sorted(group)) for group in merged(votes[:MOST_VOTES], options.merge)]
    found = distinct_best_first(graph, [group for group in groups if query in group])
    notes, limited = list(sample.notes), len(votes) > MOST_VOTES
    if limited:
        notes.append(f"Merging stopped at its limit of {MOST_VOTES:,} groups.")
    if graph.at.degree(query) == 0:
        found = [as_nodes([query])]
    elif not found:
        notes.append(
            f"{graph.at.label(query)} is in no group of {options.smallest} or more nodes in any "
            "neighbourhood."
        )
    return DemonRun(
        graph, found, query, sample, votes, groups, notes=notes, limited=limited or sample.limited
    )


def _votes(graph: Graph, sample: Nodes, options: Options) -> list[frozenset[int]]:
    random = np.random.default_rng(options.random_state)
    indptr, indices = graph.at.induced(sample)
    votes: dict[frozenset[int], None] = {}
    for at, ego in enumerate(sample.tolist()):
        around = sample[indices[indptr[at] : indptr[at + 1]]]
        if len(around) + 1 >= options.smallest:
            order = as_nodes(random.permutation(len(around)))
            own_indptr, own_indices, weights = induced(graph, around)
            labels = propagate_labels(own_indptr, own_indices, order, MOST_ROUNDS, weights)
            for label in np.flatnonzero(np.bincount(labels) + 1 >= options.smallest):
                votes[frozenset([ego, *around[labels == label].tolist()])] = None
    return list(votes)


def merged(votes: list[frozenset[int]], outside: float) -> list[frozenset[int]]:
    groups: list[frozenset[int]] = []
    for group in votes:
        at = 0
        while at < len(groups):
            shared, smaller = len(group & groups[at]), min(len(group), len(groups[at]))
            if shared and smaller - shared <= outside * smaller:
                group, at = group | groups.pop(at), 0
            else:
                at += 1
        groups.append(group)
    return groups


@dataclass(eq=False)
class DemonRun(Run):
    query: int
    sample: Sample
    votes: list[frozenset[int]]
    groups: list[Nodes]

    def details(self) -> DemonDetails:
        named = self.graph.at.name_set
        return DemonDetails(named(self.sample.nodes), list(map(named, self.groups)))

    def stages(self) -> list[Stage]:
        own = sorted((vote for vote in self.votes if self.query in vote), key=len, reverse=True)
        shown = [as_nodes(sorted(vote)) for vote in own[:_MOST_SHOWN]]
        largest = f" The {_MOST_SHOWN} largest are shown." if len(own) > _MOST_SHOWN else ""
        labels = [f"Group {number + 1}" for number in range(len(shown))]
        return [
            *self.sample.stages(self.graph),
            Stage(
                "Neighbourhoods",
                f"Label propagation around each node gives {counted(len(self.votes), 'group')}, "
                f"{len(own):,} with the query.{largest}",
                [Groups(labels, shown), *self.sample.outline()],
            ),
            Stage(
                "Communities",
                f"Merging those that mostly overlap leaves {counted(len(self.groups), 'group')}. "
                f"The query has {counted(len(self.communities), 'community', 'communities')}.",
                [community_groups(self.communities), *self.sample.outline()],
            ),
        ]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if reason := self.sample.exclusion(node):
            return f"{name} is out: {reason}."
        votes = counted(sum(node in vote for vote in self.votes), "neighbourhood group")
        for at, members in enumerate(self.communities):
            if node in members:
                return f"{name} is in: it is in {votes}, and merging led to community {at + 1}."
        return f"{name} is out: it is in {votes}, and none merged with one that holds the query."


METHOD = Method(
    name="l-demon",
    title="L-DEMON",
    family=Family.SEVERAL,
    description="Lets each sampled node split its own neighbours into groups, and merges the "
    "groups that mostly overlap.",
    when="For graphs rich in triangles. A node in few triangles gets no community.",
    citation="Coscia, Rossetti, Giannotti and Pedreschi, DEMON: A Local-First Discovery Method for "
    "Overlapping Communities, KDD 2012; made local by Kamuhanda, Wang and He, 2020",
    options_type=Options,
    run=l_demon,
    rank=4,
    weights="extension",
)
