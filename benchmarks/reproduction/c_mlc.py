"""The C-MLC paper's Figures 3 to 7 and its Table III."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks.reproduction.runs import Runs, Tables, best_in_bold, widest_margin
from benchmarks.tables import markdown_table
from lcd_core.evaluation.known import known_communities
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.queries import choose_queries
from lcd_core.evaluation.summary import mean_and_margin, summarize
from lcd_core.graph import Graph

COLUMNS = {
    "C-MLC, PPR": "c-mlc",
    "C-MLC, heat kernel": "c-mlc:diffusion=hk",
    "S-MLC": "s-mlc",
    "MLC": "mlc",
    "M-LOSP": "m-losp",
    "Multicom": "multicom",
}
FIGURES = {3: (5000, 100), 4: (5000, 200), 5: (10_000, 100), 6: (10_000, 200)}
"""The nodes, and the overlapping nodes, of each figure's graphs."""


def tables(runs: Runs, published: Any) -> Tables:
    lfr = {
        f"Fig. {figure}: n {n:,}, on {on}, mu {mu}": _lfr_rows(runs, figure, mu)
        for (figure, (n, on)), mu in product(FIGURES.items(), (0.1, 0.3))
    }
    by_count = pd.concat(lfr.values()).groupby("n_true")
    groups = lfr | {f"all of these, query in {count}": rows for count, rows in by_count}
    yield "c-mlc lfr", _score_table(groups)
    for name in runs.present(["real/dblp"]):
        graph = runs.graph(name)
        rows = runs.scored(
            graph,
            COLUMNS.values(),
            queries=runs.queries,
            memberships="1,2,3,4,5",
            true_sizes=TRUE_SIZES,
        )
        by_count = rows.groupby("n_true")
        yield "c-mlc dblp", _score_table({f"DBLP, query in {n}": each for n, each in by_count})
        yield "c-mlc conductance", _conductance_table(graph, rows, published)


def details(runs: Runs, published: Any) -> Tables:
    for name in runs.present(["real/dblp"]):
        yield "c-mlc trials", _conductance_trials(runs.graph(name), published, runs.share(5))


def _lfr_rows(runs: Runs, figure: int, mu: float) -> pd.DataFrame:
    """Figure 3's graphs are in the data folder, and the others are generated."""
    n, on = FIGURES[figure]
    parts = []
    for om in range(2, 6):
        if figure == 3:
            graph, queries = runs.graph(f"lfr-cmlc/mu{mu}_om{om}"), runs.share(2)
        else:
            graph = lcd.generate_lfr(n, mu=mu, on=on, om=om, random_state=10 * figure + om)
            queries = runs.share(5)
        keywords = {"queries": queries, "memberships": [1, om], "random_state": om}
        parts.append(runs.scored(graph, COLUMNS.values(), **keywords))
    return pd.concat(parts)


def _score_table(groups: dict[str, pd.DataFrame]) -> str:
    lines = []
    for title, rows in groups.items():
        summary = summarize(rows, ["method"])
        scores, margin = best_in_bold(summary["jaccard_f1"]), widest_margin(summary, "jaccard_f1")
        lines.append([title, *scores, summary["queries"][0], margin])
    return markdown_table(["Jaccard F1", *COLUMNS, "queries", "±"], lines)


def _conductance_table(graph: Graph, rows: pd.DataFrame, published: Any) -> str:
    known, lines = known_communities(graph, TRUE_SIZES), []
    for om, group in rows.groupby("n_true"):
        nodes = map(graph.index, group["query"].unique())
        true = [np.mean(list(map(graph.at.conductance, known.holding(node)))) for node in nodes]
        found = [group[group["method"] == x]["conductance"] for x in list(COLUMNS.values())[:2]]
        ours = map(mean_and_margin, [true, *found])
        cells = [
            f"{mean:.2f} ± {margin:.2f} / {theirs[om - 1]:.2f}"
            for (mean, margin), theirs in zip(ours, published.values(), strict=True)
        ]
        lines.append([f"query in {om}", *cells])
    return markdown_table(["Conductance", "ground truth", *list(COLUMNS)[:2]], lines)


def _conductance_trials(graph: Graph, published: Any, queries: int) -> str:
    asked, lines = choose_queries(graph, queries, "1,2,3,4,5", TRUE_SIZES), []
    for diffusion, epsilon in (("ppr", 0.001), ("ppr", 0.002), ("hk", 0.01), ("hk", 0.001)):
        figures = []
        for query in asked:
            result = lcd.detect(graph, query.name, "c-mlc", diffusion=diffusion, epsilon=epsilon)
            run: Any = result.run
            cuts = [growth.sweep.members() for growth in run.growths]
            left_out = [query.node not in members for members in cuts]
            bare = list(map(graph.at.conductance, cuts))
            figures.append([np.mean(result.conductances), np.mean(left_out), np.mean(bare)])
        ours, share, at_cut = np.mean(figures, axis=0)
        theirs = np.mean(published[diffusion])
        lines.append(
            [diffusion, epsilon, f"{ours:.3f} / {theirs:.3f}", f"{share:.0%}", f"{at_cut:.3f}"]
        )
    header = ["diffusion", "epsilon", "conductance", "cuts without the query", "before it is added"]
    return markdown_table(header, lines)
