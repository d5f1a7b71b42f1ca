"""What each of Kith's steps adds, and how it does on new LFR graphs and on other queries."""

from __future__ import annotations

import math
from contextlib import nullcontext
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks import harness
from benchmarks.harness import markdown_table
from benchmarks.quality import against_the_best, by_kind, own_rows, set_names
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.queries import choose_queries
from lcd_core.graph import Graph
from lcd_core.methods.kith import groups as _kith_groups
from lcd_core.methods.kith import members as _kith_members
from lcd_core.methods.kith import survey as _kith_survey


def _group_alone(grouping: Any, places: Any, group: int) -> Any:
    inside = grouping.group == group
    inside[places] = True
    return inside


def _all_hold_on(_indptr: Any, _indices: Any, is_query: Any) -> Any:
    return np.ones_like(is_query), False


CHANGES: dict[str, tuple[Any, str, Any] | None] = {
    "none": None,
    "1: the reach ignores degrees": (_kith_survey, "USUAL_DEGREE", math.inf),
    "1: barely seen nodes stay": (_kith_survey, "WELL_SEEN", 0),
    "3: groups never merge": (_kith_groups, "_merge", lambda *_: None),
    "3: price 0.4": (_kith_groups, "PRICE", 0.4),
    "3: price 0.7": (_kith_groups, "PRICE", 0.7),
    "4: only the first group": (_kith_survey, "own_groups", lambda ties, _: [ties[0][0]]),
    "5: one look": (_kith_survey, "MOST_LOOKS", 1),
    "6: a community is just its group": (_kith_members, "_drawn", _group_alone),
    "6: loose members stay": (_kith_members, "_holding_on", _all_hold_on),
    "6: cliques are not parted": (_kith_members, "_cliques_at", lambda *_: []),
}
RIVALS = ["locd:variant=2", "locd", "s-mlc", "c-mlc", "dmf", "hk", "m-losp", "lte:clique=true"]
NEW_GRAPHS = (
    # average degree, largest degree, smallest and largest community, mu, om
    (6, 30, 10, 40, 0.2, 2),
    (10, 50, 10, 50, 0.4, 2),
    (15, 60, 50, 250, 0.2, 3),
    (30, 100, 40, 120, 0.3, 4),
    (50, 120, 100, 400, 0.5, 2),
)


def steps(data: Path) -> None:
    names = [*set_names(data, "real"), *set_names(data, "lfr-cmlc")]
    sets = [(x, harness.load_set(data, x), harness.listed_queries(data, x)) for x in names]
    lines = []
    for title, change in CHANGES.items():
        with patch.object(*change) if change else nullcontext():
            rows = pd.concat(own_rows(g, asked, ["kith"]).assign(graph=x) for x, g, asked in sets)
        means = [part.groupby("graph")["jaccard_f1"].mean().mean() for part in by_kind(rows)]
        lines.append([title, *(f"{mean:.3f}" for mean in means)])
    print(markdown_table(["step and change", "real", "LFR, in one", "LFR, in several"], lines))


def _lead(graph: Graph, memberships: str, count: int) -> list[str]:
    asked = choose_queries(graph, count, memberships, TRUE_SIZES, random_state=2026)
    rows = own_rows(graph, [query.name for query in asked], ["kith", *RIVALS])
    return against_the_best(rows)[0]


def new_graphs(count: int) -> None:
    lines = []
    for degree, most, smallest, largest, mu, om in NEW_GRAPHS:
        sizes = {"max_degree": most, "min_community": smallest, "max_community": largest}
        graph = lcd.generate_lfr(
            3000, average_degree=degree, mu=mu, on=300, om=om, random_state=2026, **sizes
        )
        title = f"{degree}, {smallest}–{largest}, {mu}"
        lines += [[title, held, *_lead(graph, str(held), count)] for held in (1, om)]
    header = ["degree, sizes, mu", "memberships", "`kith`", "best rival", "lead"]
    print(markdown_table(header, lines))


def other_queries(data: Path, count: int) -> None:
    lines = [
        [name.partition("/")[2], *_lead(graph, "1+", 2 * count)]
        for name in set_names(data, "real")
        if (graph := harness.load_set(data, name)).n_nodes > 500
    ]
    print(markdown_table(["other queries", "`kith`", "best rival", "lead"], lines))


def main() -> None:
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--queries", type=int, default=40, help="queries of each kind")
    arguments = parser.parse_args()
    steps(arguments.data)
    new_graphs(arguments.queries)
    other_queries(arguments.data, arguments.queries)


if __name__ == "__main__":
    main()
