"""M-LOSP: a local spectral community from each part of the query's neighbourhood.

Each connected component of the query's neighbours, with the query, seeds LOSP in its later form:
sample by breadth-first search, take `steps` steps of a lazy walk, and span that vector and the
next. A linear program finds in the span the non-negative vector of least sum that gives each seed
at least 1 / seeds. Its ranking is cut at the first minimum of conductance, with all seeds in, from
which conductance rises by 2%.

With weights, the walk and conductance go by them. The lazy walk's loop at each node has the graph's
mean weight.

>>> import lcd_core as lcd
>>> seeds = lcd.detect(lcd.load("karate"), 10, method="m-losp").details.seeds
>>> [sorted(group, key=int) for group in seeds]
[['3', '10'], ['10', '34']]
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.balls import ball_around
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import Diffusion, Sweep, first_minimum, sweep
from lcd_core.methods.steps.weights import weights_at
from lcd_core.options import integer, number
from lcd_core.stages import Groups, Stage, community_groups, counted, sizes_of

WANTED_SAMPLE, MOST_SAMPLED = 300, 5_000
MOST_NEIGHBOURS = 2_000
MOST_PARTS = 12


@dataclass(frozen=True)
class Options:
    steps: int = integer(3, "Steps of the walk from the seeds. More reach further.", low=1, high=50)
    rise: float = number(
        1.02,
        "A community ends where the share of its edges that leave (conductance) goes on to "
        "rise by this factor.",
        low=1,
        high=10,
    )


@dataclass(frozen=True)
class LospDetails:
    seeds: list[frozenset[Any]]


def m_losp(graph: Graph, query: int, options: Options) -> Run:
    parts = neighbourhood_parts(graph, query)
    seeds = [np.union1d(part, as_nodes([query])) for part in parts[:MOST_PARTS]]
    samples = [_sample(graph, group) for group in seeds]
    rankings = [_losp(graph, *pair, options) for pair in zip(seeds, samples, strict=True)]
    limits = {
        f"Only the first {MOST_NEIGHBOURS:,} neighbours": graph.at.degree(query) > MOST_NEIGHBOURS,
        f"Only the {MOST_PARTS} largest parts of the neighbourhood": len(parts) > MOST_PARTS,
        f"Only {MOST_SAMPLED:,} nodes of a sample": MOST_SAMPLED in map(len, samples),
    }
    notes = [f"{subject} were used, which is the limit." for subject, met in limits.items() if met]
    found = distinct_best_first(graph, [ranking.members() for ranking in rankings])
    return LospRun(graph, found, seeds, rankings, notes=notes, limited=bool(notes))


def neighbourhood_parts(graph: Graph, query: int) -> list[Nodes]:
    """The connected components among the neighbours, largest first; one empty one if none."""
    from scipy.sparse.csgraph import connected_components

    neighbours = graph.at.adjacent(query)[:MOST_NEIGHBOURS]
    count, labels = connected_components(_adjacency(graph, neighbours), directed=False)
    parts = [neighbours[labels == label] for label in range(max(count, 1))]
    return sorted(parts, key=len, reverse=True)


def _adjacency(graph: Graph, nodes: Nodes) -> Any:
    from scipy.sparse import csr_array

    indptr, indices, entries = graph.at.induced_entries(nodes)
    arrays = weights_at(graph, entries), indices.copy(), indptr.astype(np.int32)
    return csr_array(arrays, shape=(len(nodes), len(nodes)))


def _sample(graph: Graph, seeds: Nodes) -> Nodes:
    with ball_around(graph, seeds) as ball:
        while len(ball.grow(MOST_SAMPLED)) and ball.size < WANTED_SAMPLE:
            pass
        return ball.nodes()


def _losp(graph: Graph, seeds: Nodes, sample: Nodes, options: Options) -> Sweep:
    adjacency, is_seed = _adjacency(graph, sample), np.isin(sample, seeds)
    choices = adjacency.sum(axis=1) + 1
    earlier = later = is_seed / len(seeds)
    for _ in range(options.steps + 1):
        earlier, later = later, adjacency @ (later / choices) + later / choices
    scores = sparsest_in_span(earlier, later, is_seed).round(12)
    scored = scores > 0
    ranking = sweep(graph, Diffusion(sample[scored], scores[scored], False), by_degree=False)
    all_seeds_in = int(np.flatnonzero(np.isin(ranking.order, seeds))[-1]) + 1
    ranking.size = first_minimum(ranking.conductances, options.rise, all_seeds_in)
    return ranking


def sparsest_in_span(earlier: Floats, later: Floats, is_seed: np.ndarray) -> Floats:
    """The mix of two walk vectors that LOSP's linear program picks."""
    from scipy.optimize import linprog

    # Over `later`, each constraint has one free coefficient, so of all the nodes that only have
    # to be non-negative, the two with the extreme ratios stand for the rest.
    reached = later > 0
    ratio, floor = earlier[reached] / later[reached], (is_seed[reached] / later[reached])
    binding = np.union1d(np.flatnonzero(floor), [ratio.argmin(), ratio.argmax()])
    rows = np.column_stack((ratio[binding], np.ones(len(binding))))
    floors = floor[binding] / is_seed.sum()
    solution = linprog([1, 1], A_ub=-rows, b_ub=-floors, bounds=(None, None))
    # It fails only if the walk has settled, and then the span is one line.
    weights = solution.x if solution.success else (0, floors.max())
    mix: Floats = weights[0] * earlier + weights[1] * later
    return mix


@dataclass(eq=False)
class LospRun(Run):
    seeds: list[Nodes]
    sweeps: list[Sweep]

    def details(self) -> LospDetails:
        return LospDetails(list(map(self.graph.at.name_set, self.seeds)))

    def stages(self) -> list[Stage]:
        labels = [f"Part {number + 1}" for number in range(len(self.seeds))]
        lines = [(labels[at], ranking, at) for at, ranking in enumerate(self.sweeps)]
        members = [ranking.members() for ranking in self.sweeps]
        cuts = sizes_of(members)
        return [
            Stage(
                "Seed sets",
                f"Without the query, its neighbours give {counted(len(labels), 'connected part')}. "
                "Each, with the query, is a seed set.",
                [Groups(labels, self.seeds)],
            ),
            Stage(
                "Scores",
                "A linear program mixes two short walks from the seeds into a sparse vector. "
                f"For part 1 it scores {counted(len(self.sweeps[0].order), 'node')}.",
                [sweeps.sweep_scores(self.sweeps[0], "Score from part 1")],
            ),
            Stage(
                "Sweep",
                f"With all seeds in, the first dip in conductance comes after {cuts} nodes.",
                [
                    Groups(labels, members),
                    sweeps.sweep_curve(lines),
                ],
            ),
            Stage(
                "Communities",
                f"That gives {counted(len(self.communities), 'community', 'communities')}.",
                [community_groups(self.communities, "green")],
            ),
        ]

    def why(self, node: int) -> str:
        sources = [f"part {number + 1}" for number in range(len(self.sweeps))]
        return sweeps.why_among(self.graph, node, sources, self.sweeps)


METHOD = Method(
    name="m-losp",
    title="M-LOSP",
    family=Family.SEVERAL,
    description="Splits the query's neighbours into connected parts, and grows a community from "
    "each with short random walks.",
    when="Where a node's communities meet only in that node, as often in co-authorship graphs.",
    citation="He, Sun, Bindel, Hopcroft and Li, Detecting Overlapping Communities from Local "
    "Spectral Subspaces, ICDM 2015",
    options_type=Options,
    run=m_losp,
    rank=1,
    weights="extension",
)
