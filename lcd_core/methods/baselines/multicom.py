"""Multicom: communities at and around the query, from seeds chosen round by round.

Each seed's PageRank is ranked by raw score and cut once `window` prefixes bring no gain in
conductance. The nodes' score vectors are then clustered by DBSCAN, and in each cluster that is less
than `explored` covered, the uncovered node of highest degree is a new seed. The communities come in
the order found, and the later ones need not hold the query. The defaults are the authors' code's,
whose radius is so wide that there is nearly always one cluster. With weights, PageRank, conductance
and degree go by them.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("karate"), 17, method="multicom").details.seeds[:2]
['17', '34']
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.baselines.kernels.labels import dbscan
from lcd_core.methods.steps.diffusion import (
    MAX_WORK,
    Diffusion,
    Sweep,
    even_mass,
    ppr,
    sweep,
)
from lcd_core.methods.steps.sweeps import (
    OUT_OF_WORK,
    alpha_option,
    chosen_epsilon,
    epsilon_option,
    sweep_curve,
    why_among,
    with_nodes,
)
from lcd_core.methods.steps.weights import degree_word, strengths
from lcd_core.options import integer, number
from lcd_core.stages import Role, Stage, community_groups, counted

USUAL_EPSILON = 1e-5
LEAST_CLUSTER = 5
MOST_COMPARISONS = 50_000_000


@dataclass(frozen=True)
class Options:
    most: int = integer(6, "The most communities to find.", low=1, high=20)
    explored: float = number(
        0.8, "A region gets no new community once this share of it is in one.", low=0, high=1
    )
    radius: float = number(
        0.5,
        "How alike nodes' scores must be to count as one region (DBSCAN's radius).",
        low=0,
        high=1,
    )
    window: int = integer(
        10, "A community ends once this many more nodes have not improved it.", low=1
    )
    alpha: float = alpha_option(0.85)
    epsilon: Any = epsilon_option(USUAL_EPSILON)


@dataclass(frozen=True)
class MulticomDetails:
    seeds: list[Any]


def multicom(graph: Graph, query: Nodes, options: Options) -> Run:
    """Several query nodes share the first diffusion."""
    epsilon = chosen_epsilon(graph, query, options.epsilon, USUAL_EPSILON)
    seeds, sweeps, grown, limits = [query], list[Sweep](), list[Nodes](), dict[str, None]()
    while len(sweeps) < len(seeds):
        for group in seeds[len(sweeps) :]:
            work = MAX_WORK // options.most
            diffusion = ppr(graph, group, even_mass(group), options.alpha, epsilon, work)
            sweeps.append(_windowed_sweep(graph, diffusion, options.window))
            grown.append(with_nodes(sweeps[-1].members(), group))
            if diffusion.limited:
                limits[OUT_OF_WORK] = None
        if len(seeds) < options.most:
            new, cut_short = _new_seeds(graph, sweeps, np.concatenate(grown), options)
            seeds += [as_nodes([seed]) for seed in new[: options.most - len(seeds)]]
            if cut_short:
                limits[f"Clustering met its limit of {MOST_COMPARISONS:,} comparisons."] = None
    found = list({members.tobytes(): members for members in grown}.values())
    notes = list(limits)
    if nearby := sum(not np.isin(query, members).all() for members in found):
        notes.append(
            f"Multicom also gives the communities nearby: {nearby} of {len(found)} lack the query."
        )
    return MulticomRun(graph, found, seeds, sweeps, grown, notes=notes, limited=bool(limits))


def _windowed_sweep(graph: Graph, diffusion: Diffusion, window: int) -> Sweep:
    ranking = sweep(graph, diffusion, by_degree=False)
    lowest = np.minimum.accumulate(ranking.conductances)
    gains = np.flatnonzero(np.diff(lowest, prepend=np.inf) < 0)
    ranking.size = int(gains[(np.diff(gains, append=np.inf) > window).argmax()]) + 1
    return ranking


def _new_seeds(
    graph: Graph, sweeps: list[Sweep], covered: Nodes, options: Options
) -> tuple[list[int], bool]:
    nodes = np.unique(np.concatenate([ranking.order for ranking in sweeps]))
    vectors: Floats = np.zeros((len(nodes), len(sweeps)))
    for axis, ranking in enumerate(sweeps):
        vectors[nodes.searchsorted(ranking.order), axis] = ranking.keys
    labels, cut_short = dbscan(vectors, options.radius, LEAST_CLUSTER, MOST_COMPARISONS)
    is_covered, seeds = np.isin(nodes, covered), []
    for label in range(labels.max() + 1):
        if is_covered[labels == label].mean() < options.explored:
            free = nodes[(labels == label) & ~is_covered]
            seeds.append(int(free[strengths(graph, free).argmax()]))
    return seeds, cut_short


@dataclass(eq=False)
class MulticomRun(Run):
    seeds: list[Nodes]
    sweeps: list[Sweep]
    grown: list[Nodes]

    def details(self) -> MulticomDetails:
        return MulticomDetails(self.graph.nodes.take(np.concatenate(self.seeds)))

    def stages(self) -> list[Stage]:
        found = counted(len(self.communities), "community", "communities")
        finished = Stage(
            "Communities",
            f"From {counted(len(self.seeds), 'seed')}, Multicom finds {found}.",
            [community_groups(self.communities), self._seed_mark(len(self.seeds))],
        )
        return [*map(self._growth, range(len(self.seeds))), finished]

    def why(self, node: int) -> str:
        if any(node in group for group in self.seeds):
            return f"{self.graph.at.label(node)} is in: it is a seed."
        sources = [f"seed {self.graph.at.label(int(group[0]))}" for group in self.seeds]
        return why_among(self.graph, node, sources, self.sweeps)

    def _seed_mark(self, count: int) -> Role:
        return Role("Seed", np.concatenate(self.seeds[:count]), "ink", "large")

    def _growth(self, at: int) -> Stage:
        origin = "The query is the first seed."
        if at:
            name = self.graph.at.label(int(self.seeds[at][0]))
            most = f"the highest {degree_word(self.graph)}"
            origin = f"Of the uncovered nodes in its cluster, {name} has {most}."
        return Stage(
            f"Seed {at + 1}",
            f"{origin} Its PageRank is cut after {counted(self.sweeps[at].size, 'node')}.",
            [
                community_groups(self.grown[: at + 1]),
                self._seed_mark(at + 1),
                sweep_curve([(f"Community {at + 1}", self.sweeps[at], at)]),
            ],
        )


METHOD = Method(
    name="multicom",
    title="Multicom",
    family=Family.SEVERAL,
    description="Grows a community by PageRank, picks new seeds in the parts nearby that are not "
    "yet covered, and repeats.",
    when="To map the communities around a node, including those that it is not in.",
    citation="Hollocou, Bonald and Lelarge, Multiple Local Community Detection, "
    "ACM SIGMETRICS Performance Evaluation Review 45(3), 2018",
    options_type=Options,
    run=multicom,
    takes_several=True,
    rank=2,
    weights="extension",
)
