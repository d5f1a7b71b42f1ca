"""The LOCD paper's Tables 2 to 4 and 7 and its Figure 8, and what accounts for our differences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks.reproduction.runs import Runs, Tables, beside, widest_margin
from benchmarks.tables import markdown_table
from lcd_core.evaluation.measures import MEASURES, Match
from lcd_core.evaluation.queries import choose_queries
from lcd_core.evaluation.summary import summarize
from lcd_core.graph import Graph

COLUMNS = {
    **{f"LOCD{variant}": f"locd:variant={variant}" for variant in range(1, 7)},
    "(2,1)-OCS": "ocs:k=3,gamma=1",
    "(3,0.8)-OCS": "ocs:k=4,gamma=0.8",
    "(3,0.9)-OCS": "ocs:k=4,gamma=0.9",
    "Multicom": "multicom",
}
OMS = range(2, 9)
CLIQUE_SIZES = {"(2,1)-OCS": 3, "(3,0.9)-OCS": 4}
MEASURED = ("precision", "recall", "f_score")
STEEPER = "mu 0.4, degree exponent 3"
ALPHAS = (0.1, 0.3, 0.5, 1.0)
_STEEPER_SEEDS = 3


def tables(runs: Runs, published: Any) -> Tables:
    scores, alone = [], []
    for title, (mu, graphs, queries) in _families(runs).items():
        summary = summarize(pd.concat(_rows(runs, graphs, queries)), ["method"])
        theirs = np.mean(published[mu]["f_score"], axis=0)
        scores.append(
            [title, *beside(summary["f_score"], theirs), widest_margin(summary, "f_score")]
        )
        counts = np.mean([_without_clique(graph) for graph in graphs], axis=0)
        alone.append([title, *beside(counts, np.mean(published["no_community"][mu], axis=0), 0)])
    yield "locd", markdown_table(["F-score", *COLUMNS, "±"], scores)
    yield "locd no community", markdown_table(["Nodes with none", *list(COLUMNS)[6:9]], alone)
    yield "locd alpha", _alpha_table(runs)


def details(runs: Runs, published: Any) -> Tables:
    families = _families(runs)
    for title, (mu, graphs, queries) in families.items():
        parts, figures = _rows(runs, graphs, queries), published[mu]
        lines = []
        for at, om in enumerate(OMS):
            summary = summarize(pd.concat(parts[at :: len(OMS)]), ["method"])
            lines.append([f"F-score, om {om}", *beside(summary["f_score"], figures["f_score"][at])])
        overall = summarize(pd.concat(parts), ["method"])
        for name in MEASURED:
            cells = beside(overall[name], np.mean(figures[name], axis=0))
            lines.append([f"{MEASURES[name].title}, all om", *cells])
        yield f"locd {title}", markdown_table([title, *COLUMNS], lines)
    yield "locd ocs", _shortcut_table(families["mu 0.1"][1], published["0.1"], runs.queries)


def _families(runs: Runs) -> dict[str, tuple[str, list[Graph], int]]:
    """By its title: the paper's row, graphs for each om in turn, and the queries for each."""
    families = {
        f"mu {mu}": (mu, [runs.graph(f"lfr-locd/mu{mu}_om{om}") for om in OMS], runs.queries)
        for mu in ("0.1", "0.3", "0.4")
    }
    steeper = [
        lcd.generate_lfr(mu=0.4, om=om, degree_exponent=3, random_state=10 * seed + om)
        for seed in range(_STEEPER_SEEDS)
        for om in OMS
    ]
    return families | {STEEPER: ("0.4", steeper, runs.share(5))}


def _rows(runs: Runs, graphs: Sequence[Graph], queries: int) -> list[pd.DataFrame]:
    """The files list nodes by degree, so one draw for all would repeat its bias in each."""
    return [
        runs.scored(graph, COLUMNS.values(), queries=queries, random_state=state)
        for state, graph in enumerate(graphs, start=OMS[0])
    ]


def _without_clique(graph: Graph) -> list[int]:
    """The nodes in no triangle, in no four nodes with five edges, and in no 4-clique.

    For just these the three OCS settings find nothing, however they search.
    """
    links = [set(graph.at.adjacent(node).tolist()) for node in range(graph.n_nodes)]
    triangles, near_cliques, cliques = set[int](), set[int](), set[int]()
    edges = graph.at.edges()
    for u, v in zip(edges.sources.tolist(), edges.targets.tolist(), strict=True):
        common = links[u] & links[v]
        triangles |= common
        if len(common) > 1:
            near_cliques |= {u, v, *common}
        cliques |= {node for node in common if links[node] & common}
    return [graph.n_nodes - len(nodes) for nodes in (triangles, near_cliques, cliques)]


def _alpha_table(runs: Runs) -> str:
    rows = runs.scored(
        runs.graph("lfr-locd/mu0.1_om2"),
        [COLUMNS["LOCD2"], COLUMNS["LOCD5"]],
        queries=runs.queries,
        sweep={"alpha": ALPHAS},
    )
    lines = []
    for title in ("LOCD2", "LOCD5"):
        summary = summarize(rows[rows["base_method"] == COLUMNS[title]], ["alpha"])
        cells = [f"{line.precision:.2f}, {line.recall:.2f}" for line in summary.itertuples()]
        lines.append([title, *cells, widest_margin(summary, "precision")])
    return markdown_table(["Precision, recall", *(f"alpha {x:g}" for x in ALPHAS), "±"], lines)


def _shortcut_table(graphs: Sequence[Graph], published: Any, queries: int) -> str:
    lines = []
    for title, k in CLIQUE_SIZES.items():
        figures = []
        for om, graph in zip(OMS, graphs, strict=True):
            links = [set(graph.at.adjacent(node).tolist()) for node in range(graph.n_nodes)]
            for query in choose_queries(graph, queries, random_state=om):
                node = graph.index(query.name)
                true = [graph.true_sets[number] for number in graph.true_sets.holding(node)]
                match = Match(_percolate_once(links, node, k), true)
                figures.append([match.precision, match.recall, match.f()])
        theirs = [np.mean(rows, axis=0)[list(COLUMNS).index(title)] for rows in published.values()]
        lines.append([title, *beside(np.mean(figures, axis=0), theirs)])
    header = ["mu 0.1, each node entered once", *(MEASURES[name].title for name in published)]
    return markdown_table(header, lines)


def _percolate_once(links: Sequence[set[int]], query: int, k: int) -> Iterator[set[int]]:
    """Clique percolation, depth first, that steps only to a clique with a node not yet seen."""
    seen: set[int] = set()
    for others in combinations(sorted(links[query]), k - 1):
        if seen.issuperset(others) or any(v not in links[u] for u, v in combinations(others, 2)):
            continue
        path, members = [(query, *others)], {query, *others}
        seen |= members
        while path:
            for face in combinations(path[-1], k - 1):
                if new := set.intersection(*(links[node] for node in face)) - seen:
                    path.append((*face, min(new)))
                    members.add(min(new))
                    seen.add(min(new))
                    break
            else:
                path.pop()
        yield members
