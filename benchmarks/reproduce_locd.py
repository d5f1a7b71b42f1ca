"""The LOCD paper's Tables 2 to 4, and the trials that account for our differences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks.harness import load_set, markdown_table
from benchmarks.reproduce_local import beside, scored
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


def locd(data: Path, published: Any, queries: int) -> dict[str, str]:
    graphs = {mu: [load_set(data, f"lfr-locd/mu{mu}_om{om}") for om in OMS] for mu in published}
    tables = {}
    for mu, figures in published.items():
        runs = _runs(graphs[mu], queries)
        lines = [
            [f"F-score, om {om}", *beside(summarize(rows)["f_score"], theirs)]
            for om, rows, theirs in zip(OMS, runs, figures["f_score"], strict=True)
        ]
        tables[f"locd {mu}"] = markdown_table([f"mu {mu}", *COLUMNS], lines + _means(runs, figures))
    flatter = [lcd.generate_lfr(mu=0.4, om=om, max_degree=25, random_state=om) for om in OMS]
    lines = _means(_runs(flatter, max(1, queries // 3)), published["0.4"])
    tables["locd hubs"] = markdown_table(["mu 0.4, max_degree 25", *COLUMNS], lines)
    tables["locd ocs"] = _shortcut_table(graphs["0.1"], published["0.1"], queries)
    return tables


def _runs(graphs: Sequence[Graph], queries: int) -> list[pd.DataFrame]:
    """The files list nodes by degree, so one draw for all would repeat its bias in each."""
    return [
        scored(graph, COLUMNS.values(), queries=queries, random_state=om)
        for om, graph in zip(OMS, graphs, strict=True)
    ]


def _means(runs: Sequence[pd.DataFrame], published: Any) -> list[list[str]]:
    overall = summarize(pd.concat(runs), ["method"])
    means = {measure: np.mean(figures, axis=0) for measure, figures in published.items()}
    gaps = overall["f_score"] - means["f_score"]
    return [
        *([f"{MEASURES[x].title}, all om", *beside(overall[x], means[x])] for x in means),
        ["**gap in F-score**", *(f"**{gap:+.3f}**" for gap in gaps)],
        ["95% margin", *(f"{margin:.3f}" for margin in overall["f_score_ci"])],
    ]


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
