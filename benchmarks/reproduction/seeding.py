"""The seeding paper's Tables 4 to 7 and 10, and the trials that account for our differences."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

import lcd_core as lcd
from benchmarks.reproduction.runs import Runs, Tables, beside
from benchmarks.tables import markdown_table
from lcd_core.arrays import Floats
from lcd_core.evaluation.cover_measures import COVER_MEASURES, conditional_entropies, score_cover
from lcd_core.graph import Graph
from lcd_core.seeding import Cover
from lcd_core.seeding.centrality import TOLERANCE
from lcd_core.seeding.kernels.centralities import local_peaks

Covers = Mapping[str, list[Cover]]
ON_LFR = ("d", "ce", "de", "lcc", "coredj")
OTHER_SETTINGS: dict[str, dict[str, Any]] = {
    "ranking=per-degree": {"ranking": "per-degree"},
    "epsilon=0.001": {"epsilon": 0.001},
}


def tables(runs: Runs, published: Any) -> Tables:
    lines = []
    for name, covers in _covers(_graphs(runs, published)).items():
        counts = zip(covers, published["seeds"][name], strict=True)
        same = sum(len(found.seed_nodes) == theirs for found, theirs in counts)
        cells = [
            f"{(ours := _scores(covers, x)).mean():.2f} / {np.mean(published[x][name]):.2f} "
            f"({np.abs(ours - published[x][name]).mean():.2f})"
            for x in COVER_MEASURES
        ]
        lines.append([name, f"{same} of {len(covers)}", *cells])
    titles = [measure.title for measure in COVER_MEASURES.values()]
    yield "seeding", markdown_table(["graph", "equal seed counts", *titles], lines)
    yield "seeding lfr", _lfr_table(runs, published["lfr_seeds"])


def details(runs: Runs, published: Any) -> Tables:
    graphs = _graphs(runs, published)
    covers = _covers(graphs)
    counts = {
        name: beside([len(found.seed_nodes) for found in covers[name]], published["seeds"][name], 0)
        for name in graphs
    }
    yield "seeding seeds", _by_centrality("seeds", counts)
    for measure, about in COVER_MEASURES.items():
        columns = {
            name: beside(_scores(covers[name], measure), published[measure][name], 3)
            for name in graphs
        }
        yield f"seeding {measure}", _by_centrality(about.title, columns)
    yield "seeding rules", _other_rules(graphs, published["seeds"])
    yield "seeding gaps", _gaps(graphs, covers, published)
    if "dblp" in graphs:
        yield "seeding nmi", _other_nmi(covers, published["overlapping_nmi"])


def _graphs(runs: Runs, published: Any) -> dict[str, Graph]:
    names = runs.present(f"real/{name}" for name in published["seeds"])
    return {name.removeprefix("real/"): runs.graph(name) for name in names}


def _lfr_table(runs: Runs, published: Any) -> str:
    """Table 10's seeds, and Figure 7's F1, at every other value of mu."""
    tenths = range(0, 9, 2)
    graphs = [runs.graph(f"lfr-seeding/mu{tenth / 10}_om3") for tenth in tenths]
    lines = []
    for centrality in ON_LFR:
        covers = [lcd.cover(graph, centrality, threads=1) for graph in graphs]
        cells = [
            f"{len(found.seed_nodes)} / {published[centrality][tenth]}; "
            f"{found.scores['two_sided_f1']:.2f}"
            for tenth, found in zip(tenths, covers, strict=True)
        ]
        lines.append([f"`{centrality}`", *cells])
    return markdown_table(["Seeds; F1", *(f"mu {tenth / 10:g}" for tenth in tenths)], lines)


def _covers(graphs: Mapping[str, Graph], **options: Any) -> Covers:
    return {
        name: [
            lcd.cover(graph, centrality, threads=1, **options) for centrality in lcd.centralities()
        ]
        for name, graph in graphs.items()
    }


def _scores(covers: list[Cover], measure: str) -> Floats:
    return np.array([found.scores[measure] for found in covers])


def _by_centrality(corner: str, columns: Mapping[str, list[str]]) -> str:
    lines = zip(lcd.centralities(), *columns.values(), strict=True)
    return markdown_table([corner, *columns], lines)


def _other_rules(graphs: Mapping[str, Graph], published: Any) -> str:
    def values(graph: Graph, name: str) -> Floats:
        found: Floats = lcd.centralities()[name].values(graph)
        return found

    trials = [
        (
            "nm",
            "without the node's own edges",
            lambda g: values(g, "nm") - values(g, "d"),
            TOLERANCE,
        ),
        ("coredj", "compared with no tolerance", lambda g: values(g, "coredj"), 0.0),
    ]
    lines = []
    for centrality, change, compute, tolerance in trials:
        place = list(lcd.centralities()).index(centrality)
        cells = [
            f"{local_peaks(g.indptr, g.indices, compute(g), tolerance).sum():,}"
            f" / {published[name][place]:,}"
            for name, g in graphs.items()
        ]
        lines.append([f"{centrality}, {change}", *cells])
    return markdown_table(["seeds", *graphs], lines)


def _gaps(graphs: Mapping[str, Graph], covers: Covers, published: Any) -> str:
    """Coverage, modularity and conductance need no ground truth, so they judge the growth alone."""
    measures = ("coverage", "overlapping_modularity", "conductance")
    trials = {"the defaults": covers}
    trials |= {label: _covers(graphs, **options) for label, options in OTHER_SETTINGS.items()}
    lines = []
    for label, trial in trials.items():
        gaps = [[_scores(trial[x], m) - published[m][x] for m in measures] for x in graphs]
        lines.append([label, *(f"{np.abs(gap).mean():.3f}" for gap in gaps)])
    return markdown_table(["mean gap to the paper", *graphs], lines)


def _other_nmi(covers: Covers, published: Any) -> str:
    def trend(values: Any) -> str:
        return f"{np.corrcoef(values, published['dblp'])[0, 1]:+.2f}"

    karate = covers["karate"][0]
    moved = [side - {"9"} if "1" in side else side | {"9"} for side in karate.graph.truth]
    other = score_cover(karate.graph.with_truth(moved), karate.sets)["overlapping_nmi"]
    lines = [
        [
            "karate, d: member 9 on the administrator's side",
            *beside([karate.scores["overlapping_nmi"], other], [published["karate"][0]] * 2, 3),
        ],
        [
            "DBLP, correlation with the paper's column: communities that meet none count as found",
            trend(_scores(covers["dblp"], "overlapping_nmi")),
            trend(list(map(_forgiving_nmi, covers["dblp"]))),
        ],
    ]
    return markdown_table(["trial", "as above", "with the change"], lines)


def _forgiving_nmi(found: Cover) -> float:
    graph, sides = found.graph, (found.sets, found.graph.true_sets)
    entropies = conditional_entropies(*sides, graph.n_nodes)
    unexplained = 0.0
    for own, other, (entropy, left) in zip(sides, sides[::-1], entropies, strict=True):
        meets = np.logical_or.reduceat(np.isin(own.members, other.members), own.indptr[:-1])
        unexplained += float((meets * left / entropy).mean())
    return 1 - unexplained / 2
