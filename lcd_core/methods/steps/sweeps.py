"""What the methods that diffuse and sweep share: options, notes, marks and sentences."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.methods.steps.diffusion import MAX_WORK, Sweep, scaled_epsilon
from lcd_core.methods.steps.weights import degree_word
from lcd_core.options import choice, number
from lcd_core.stages import Curve, Scores, Series, Tone, counted

OUT_OF_WORK = (
    f"The diffusion stopped at its limit of {MAX_WORK:,} edge visits. Raise epsilon to need fewer."
)
PAPERS_EPSILON = {"ppr": 0.001, "hk": 0.01}


def alpha_option(default: float) -> Any:
    help = "How far PageRank spreads: the chance that its walk goes on and does not restart."
    return number(default, help, low=0, high=1, exclusive=True)


def epsilon_option(default: float | None) -> Any:
    """With no default, the value is `PAPERS_EPSILON`."""
    usual = "" if default else " None is the paper's: 0.001 for PageRank, 0.01 for the heat kernel."
    help = (
        "The least amount that the diffusion still passes on. Smaller reaches further and takes "
        f"longer; auto suits it to the number of edges around the query.{usual}"
    )
    also = ("auto",) if default else (None, "auto")
    return number(default, help, low=0, high=1, exclusive=True, also=also)


def chosen_epsilon(graph: Graph, query: Nodes, given: float | str | None, usual: float) -> float:
    """The number that an `epsilon_option` stands for."""
    if given == "auto":
        return scaled_epsilon(graph, query, usual)
    return usual if given is None else float(given)


def t_option(default: float) -> Any:
    return number(default, "How far the heat spreads: the mean number of steps.", low=0.1, high=500)


def cut_option() -> Any:
    return choice(
        ("lowest", "first"),
        "End the community where the share of its edges that leave (conductance) is lowest, or "
        "at the first clear dip, which gives smaller communities.",
    )


def stall_notes(graph: Graph, query: int, reached: int) -> list[str]:
    """Says so when a diffusion scored too few nodes to have covered the query's neighbours."""
    degree = graph.at.degree(query)
    if reached > degree:
        return []
    return [
        f"The diffusion stalled: it scored {counted(reached, 'node')}, and {graph.at.label(query)} "
        f"has {counted(degree, 'neighbour')}. Set epsilon to auto, or lower it."
    ]


def with_nodes(members: Nodes, wanted: Nodes) -> Nodes:
    """Sorted `members`, with any of `wanted` that they lack."""
    for node in wanted:
        at = members.searchsorted(node)
        if at == len(members) or members[at] != node:
            members = np.insert(members, at, node)
    return members


def sweep_scores(sweep: Sweep, label: str, community: int | None = None) -> Scores:
    return Scores(label, sweep.order, sweep.keys, community=community)


def sweep_curve(sweeps: Sequence[tuple[str, Sweep, Tone]]) -> Curve:
    """Conductance against size for each (label, sweep, tone), with a cut that can be moved."""
    series = [
        Series(
            label,
            np.arange(1.0, len(sweep.order) + 1),
            sweep.conductances,
            sweep.size - 1,
            tone,
            sweep.order,
        )
        for label, sweep, tone in sweeps
    ]
    return Curve("Nodes taken", "Conductance", series)


def key_phrase(graph: Graph) -> str:
    """What a sweep ranks by."""
    return f"score over {degree_word(graph)}"


def cut_phrase(cut: str) -> str:
    return "its lowest conductance" if cut == "lowest" else "the first clear dip in conductance"


def rank_phrase(sweep: Sweep, node: int) -> str:
    """ "ranks 5 of 40, and the cut keeps the first 12"."""
    rank = sweep.rank(node)
    if rank is None:
        return "got no score"
    link = "and" if rank <= sweep.size else "but"
    return f"ranks {rank:,} of {len(sweep.order):,}, {link} the cut keeps the first {sweep.size:,}"


def best_standing(node: int, sweeps: Sequence[Sweep]) -> int | None:
    """Which of the sweeps ranks the node best against its cut, if any scored it."""
    ranks = [(sweep.rank(node), sweep.size, at) for at, sweep in enumerate(sweeps)]
    standings = [(rank / size, at) for rank, size, at in ranks if rank]
    return min(standings)[1] if standings else None


def why_among(graph: Graph, node: int, sources: Sequence[str], sweeps: Sequence[Sweep]) -> str:
    """Why a node is in or out, for a method whose communities are the cuts of these sweeps."""
    name, best = graph.at.label(node), best_standing(node, sweeps)
    if best is None:
        return f"{name} is out: it is too far from every seed to get a score."
    side = "in:" if node in sweeps[best].members() else "out: at its best,"
    return f"{name} is {side} from {sources[best]} it {rank_phrase(sweeps[best], node)}."
