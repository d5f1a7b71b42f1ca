"""Grow a community from every seed, and merge those that are much the same."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass
from functools import cached_property, partial
from time import perf_counter
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.detection import as_graph
from lcd_core.evaluation.counts import packed
from lcd_core.evaluation.cover_measures import score_cover
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.method import WEIGHTS
from lcd_core.options import parse_options
from lcd_core.parallel.workers import Progress, map_in_order
from lcd_core.seeding.centrality import DEFAULT_CENTRALITY, get_centrality, seed_nodes, weight_notes
from lcd_core.seeding.growth import CoverOptions, grow
from lcd_core.seeding.merging import merge_overlapping
from lcd_core.stages import counted

COVER_FORMAT = "lcd-cover"
COVER_FORMAT_VERSION = 1


@dataclass(eq=False, repr=False)
class Cover:
    """What `cover` returns. `seed_nodes` and `sets` hold positions in `graph.nodes`.

    The community that grew from seed i is part of `sets[seed_sets[i]]`. `options` has
    "weights" only if they were asked for.
    """

    graph: Graph
    centrality: str
    options: dict[str, Any]
    seed_nodes: Nodes
    sets: NodeSets
    seed_sets: Counts
    notes: list[str]
    seconds: float

    @cached_property
    def seeds(self) -> list[Any]:
        """The seeds' names, in natural order."""
        return self.graph.nodes.take(self.seed_nodes)

    @cached_property
    def communities(self) -> list[frozenset[Any]]:
        """Sets of names, largest first."""
        return [self.graph.at.name_set(members) for members in self.sets]

    @property
    def weighted(self) -> bool:
        """Whether the communities were grown by the edges' weights."""
        return self.graph.using_weights(WEIGHTS.name in self.options).used_weights is not None

    @cached_property
    def scores(self) -> dict[str, float]:
        """Coverage, two-sided F1, overlapping NMI and modularity, and mean conductance.

        Conductance is by weight if the cover is `weighted`.
        """
        return score_cover(self.graph.using_weights(self.weighted), self.sets)

    def to_dict(self) -> dict[str, Any]:
        """The cover as JSON-ready data, with a format version."""
        graph = self.graph
        return {
            "format": COVER_FORMAT,
            "format_version": COVER_FORMAT_VERSION,
            "graph": {"title": graph.title, "n_nodes": graph.n_nodes, "n_edges": graph.n_edges},
            "centrality": self.centrality,
            "options": dict(self.options),
            "seeds": _plain_names(graph, self.seed_nodes),
            "communities": [_plain_names(graph, members) for members in self.sets],
            "scores": {name: None if np.isnan(x) else x for name, x in self.scores.items()},
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        seeds = counted(len(self.seed_nodes), "seed")
        found = counted(len(self.sets), "community", "communities")
        return f"<Cover by {self.centrality}: {seeds}, {found}>"


def cover(
    graph: Graph,
    centrality: str = DEFAULT_CENTRALITY,
    *,
    threads: int | None = None,
    client: Any = None,
    progress: Progress | None = None,
    weights: bool = False,
    **options: Any,
) -> Cover:
    """Choose seeds, grow each by personalised PageRank and a sweep, and merge the results.

    The options are `alpha`, `epsilon`, `ranking`, `cut` and `overlap`. A community always holds
    its seed, and nodes may be in several communities or in none. Seeds are grown on `threads`
    threads, or on a Dask cluster given as a `client` or its scheduler's address; the answer is the
    same. `progress(done, total)` is called as seeds are finished. With `weights` the growth goes by
    them, and so does the choice of seeds if the centrality can.

    >>> import lcd_core as lcd
    >>> found = cover(lcd.load("karate"), "coredj")
    >>> found.seeds, len(found.communities)
    (['1', '34'], 2)
    """
    graph, chosen = as_graph(graph), get_centrality(centrality)
    checked = parse_options(CoverOptions, options, "cover")
    weights = WEIGHTS.parse(weights)
    started, used = perf_counter(), graph.using_weights(weights)
    seeds = seed_nodes(used if chosen.weighted else graph, chosen.name, threads)
    grown, n_limited = [], 0
    task = partial(grow, checked)
    outcomes = map_in_order(task, used, seeds.tolist(), threads=threads, client=client)
    with closing(outcomes):
        for members, limited in outcomes:
            grown.append(members)
            n_limited += limited
            if progress:
                progress(len(grown), len(seeds))
    unmerged = packed(grown)
    sets, seed_sets = merge_overlapping(unmerged, graph.n_nodes, checked.overlap)
    notes = _notes(n_limited, int(((unmerged.sizes == 1) & (graph.at.degrees(seeds) > 0)).sum()))
    settings = dict(vars(checked))
    if weights:
        settings[WEIGHTS.name] = True
        notes += weight_notes(graph, chosen)
    seconds = perf_counter() - started
    return Cover(graph, chosen.name, settings, seeds, sets, seed_sets, notes, seconds)


def _notes(n_limited: int, n_stalled: int) -> list[str]:
    notes = []
    if n_limited:
        notes.append(f"The walk met its bound on work for {counted(n_limited, 'seed')}.")
    if n_stalled:
        notes.append(
            f"{counted(n_stalled, 'seed')} did not grow. A smaller epsilon reaches further."
        )
    return notes


def _plain_names(graph: Graph, nodes: Nodes) -> list[Any]:
    return [name if isinstance(name, str | int) else str(name) for name in graph.nodes.take(nodes)]
