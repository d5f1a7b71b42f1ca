"""C-MLC: centroid-based multiple local community detection.

From each neighbour of the query a path follows the most similar neighbour, where similarity is
beta * Jaccard + (1 - beta) * the density of links among the common neighbours. Paths that end at
the same centroid seed one diffusion, whose sweep is one community.

Where the paper is silent: the density is 0 with fewer than two common neighbours; equally similar
neighbours go by natural order; a query that is its own centroid gets both bonuses; the query is
added if a cut leaves it out; identical communities are given once.

The heat kernel's epsilon is that of the authors' program, and not of Kloster and Gleich's formulas,
with which the walk fills the graph at the paper's settings. See `authors_heat_rule`.

With weights, the diffusions and sweeps go by them. The paths and centroids do not.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("karate"), 9, method="c-mlc").details.paths["4"]
[['9', '1', '8', '4'], ['9', '3', '8', '4']]
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run, distinct_best_first
from lcd_core.methods.c_mlc.explanation import CmlcRun, Growth
from lcd_core.methods.c_mlc.paths import MAX_WORK as MAX_PATH_WORK
from lcd_core.methods.c_mlc.paths import MOST_PATHS, MOST_STEPS, Explorer, group_by_centroid
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import (
    MAX_WORK,
    Diffusion,
    HeatRule,
    heat_kernel,
    ppr,
    sweep,
)
from lcd_core.options import choice, integer, number

_PATH_LIMIT = (
    f"Exploring stopped at its limit of {MOST_PATHS} paths, "
    f"{MOST_STEPS} steps a path or {MAX_PATH_WORK:,} edge visits."
)


@dataclass(frozen=True)
class Options:
    diffusion: str = choice(
        ("ppr", "hk"),
        "Grow the communities by personalised PageRank (ppr) or the heat kernel (hk).",
    )
    omega: int | None = integer(
        10, "How many of the query's neighbours start a path; none takes all.", low=1, also=(None,)
    )
    gamma: int | None = integer(
        100,
        "How many neighbours a path chooses from at each step; none takes all.",
        low=1,
        also=(None,),
    )
    beta: float = number(
        0.5,
        "What makes two nodes similar: at 1 the share of neighbours that they have in common, at 0 "
        "how closely those are linked.",
        low=0,
        high=1,
    )
    alpha: float = sweeps.alpha_option(0.99)
    t: float = sweeps.t_option(80.0)
    epsilon: Any = sweeps.epsilon_option(None)
    cut: str = sweeps.cut_option()
    random_state: int = integer(
        0, "Another number draws other neighbours, where not all are taken.", low=0
    )


def c_mlc(graph: Graph, query: int, options: Options) -> Run:
    """Walk from each neighbour to a centroid, then grow one community a centroid."""
    explorer = Explorer(graph, options.beta, options.gamma, options.random_state)
    by_centroid = group_by_centroid(graph, explorer.paths(query, options.omega))
    alone = as_nodes([query])
    usual = sweeps.PAPERS_EPSILON[options.diffusion]
    epsilon = sweeps.chosen_epsilon(graph, alone, options.epsilon, usual)
    growths, out_of_work = [], False
    for centroid, paths in by_centroid.items():
        seeds = as_nodes(sorted(set().union(*paths)))
        mass = starting_mass(seeds, query, centroid)
        diffusion = _diffuse(graph, seeds, mass, options, epsilon, MAX_WORK // len(by_centroid))
        ranking = sweep(graph, diffusion, options.cut)
        members = sweeps.with_nodes(ranking.members(), alone)
        growths.append(Growth(centroid, paths, seeds, ranking, members))
        out_of_work |= diffusion.limited
    limits = {_PATH_LIMIT: explorer.limited, sweeps.OUT_OF_WORK: out_of_work}
    notes = [note for note, is_met in limits.items() if is_met]
    return CmlcRun(
        graph,
        distinct_best_first(graph, [growth.members for growth in growths] or [alone]),
        query=query,
        explorer=explorer,
        growths=growths,
        diffusion_name="Personalised PageRank" if options.diffusion == "ppr" else "Heat",
        cut=options.cut,
        notes=notes or _remarks(graph, query, growths),
        limited=bool(notes),
    )


def starting_mass(seeds: Nodes, query: int, centroid: int) -> Floats:
    share = 0.5 / len(seeds)
    return np.array([share + 0.3 * (s == query) + 0.2 * (s == centroid) for s in seeds.tolist()])


def _diffuse(
    graph: Graph, seeds: Nodes, mass: Floats, options: Options, epsilon: float, max_work: int
) -> Diffusion:
    if options.diffusion == "ppr":
        return ppr(graph, seeds, mass, options.alpha, epsilon, max_work)
    return heat_kernel(graph, seeds, mass, options.t, epsilon, max_work, authors_heat_rule)


def authors_heat_rule(t: float, epsilon: float) -> HeatRule:
    """A logarithm to base 10, and no factor 2: at the defaults, 4.6 times the usual threshold."""
    return HeatRule(math.floor(2 * t * math.log10(1 / epsilon)), epsilon)


def _remarks(graph: Graph, query: int, growths: list[Growth]) -> list[str]:
    if not growths:
        return [f"{graph.at.label(query)} has no edge, so it is its own community."]
    return sweeps.stall_notes(graph, query, max(len(growth.sweep.order) for growth in growths))


def _revision(options: Options) -> int:
    return 2 if options.diffusion == "hk" else 1


METHOD = Method(
    name="c-mlc",
    title="C-MLC",
    family=Family.MAIN,
    description="Walks from each neighbour of the query to a centroid in a dense region, then "
    "grows one community from each centroid's paths by diffusion.",
    when="For a node that may be in several well-separated communities of a sparse graph. "
    'On a small graph try the cut "first", and on a dense one epsilon "auto".',
    citation="Li, Kamuhanda and He, Centroid-Based Multiple Local Community Detection, "
    "IEEE Transactions on Computational Social Systems 11(1), 2024",
    options_type=Options,
    run=c_mlc,
    rank=1,
    weights="extension",
    revision=_revision,
)
