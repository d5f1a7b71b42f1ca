"""One community from each seed, by personalised PageRank and a sweep.

The paper gives no parameters. With the defaults here, karate's cover is that of its Figure 2,
which they were chosen to give. Two rules are ours. A clear dip takes a rise of 1.2, not a single
query's 1.1. And no cut passes 75% of the graph's volume unless no edge leaves it, since such a cut
is low only because the small remainder is a community.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.kernels.spreading import OUT_OF_WORK
from lcd_core.methods.steps.diffusion import MAX_WORK, epsilon_for_volume
from lcd_core.methods.steps.weights import weighting
from lcd_core.options import choice, number
from lcd_core.seeding.centrality import neighbour_degrees
from lcd_core.seeding.kernels.expansion import grow_seeds

USUAL_EPSILON = 1e-3
_RISES = {"first": 1.2, "lowest": np.inf}


@dataclass(frozen=True)
class CoverOptions:
    alpha: float = number(
        0.82,
        "How far a community spreads: the chance that the walk goes on and does not restart.",
        low=0,
        high=1,
        exclusive=True,
    )
    epsilon: Any = number(
        "auto",
        "The least amount that the walk still passes on. Smaller reaches further and takes longer; "
        "auto suits it to each seed's surroundings.",
        low=0,
        high=1,
        exclusive=True,
        also=("auto",),
    )
    ranking: str = choice(
        ("score", "per-degree"),
        "Take nodes in order of how often the walk visits them, or of that over their degree, "
        "which also takes in the nodes of few edges.",
    )
    cut: str = choice(
        tuple(_RISES),
        "End a community at the first clear dip in the share of its edges that leave "
        "(conductance), or at the lowest. It never takes over 75% of the graph's edges, unless "
        "none leaves.",
    )
    overlap: float = number(
        0.65, "Merge when this share of the smaller community lies in the larger.", low=0, high=1
    )


def grow(options: CoverOptions, graph: Graph, given: Iterable[int]) -> list[tuple[Nodes, bool]]:
    """For each seed, its community in no order, and whether the walk met the bound on work."""
    seeds = as_nodes(given)
    sizes, endings = np.zeros(len(seeds), np.int64), np.zeros(len(seeds), np.int64)
    with graph.at.scratch() as slot:
        members = grow_seeds(
            graph.indptr,
            graph.indices,
            slot,
            seeds,
            _epsilons(graph, seeds, options.epsilon),
            options.alpha,
            options.ranking == "per-degree",
            _RISES[options.cut],
            MAX_WORK,
            sizes,
            endings,
            weighting(graph),
        )
    grown = (members[low:high] for low, high in pairwise([0, *sizes.cumsum().tolist()]))
    return list(zip(grown, (endings == OUT_OF_WORK).tolist(), strict=True))


def _epsilons(graph: Graph, seeds: Nodes, epsilon: Any) -> Floats:
    if epsilon != "auto":
        return np.full(len(seeds), float(epsilon))
    scaled: Floats = epsilon_for_volume(USUAL_EPSILON, graph.at.fact(neighbour_degrees)[seeds])
    return scaled
