"""Covers as tables and files. No Streamlit."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.export.cells import csv_bytes
from lcd_core.seeding import Cover
from lcd_core.seeding.ranking import cover_row, rank_covers

if TYPE_CHECKING:
    import pandas as pd

HEADINGS = {
    "centrality": "Centrality",
    "mean_rank": "Mean rank",
    "seeds": "Seeds",
    "communities": "Communities",
    **{name: measure.title for name, measure in COVER_MEASURES.items()},
    "seconds": "Seconds",
}


def ranking(covers: Iterable[Cover]) -> pd.DataFrame:
    """Best first, without the measures that need ground truth if there is none."""
    return rank_covers(map(cover_row, covers)).dropna(axis="columns", how="all")


def ranking_csv(table: pd.DataFrame) -> bytes:
    return csv_bytes(list(table), table.itertuples(index=False))


def members_csv(found: Cover) -> bytes:
    """A row for each member of each community."""
    seeds = set(zip(found.seed_sets.tolist(), found.seed_nodes.tolist(), strict=True))
    rows = (
        (number + 1, str(name), (number, node) in seeds)
        for number, members in enumerate(found.sets)
        for node, name in zip(members.tolist(), found.graph.nodes.take(members), strict=True)
    )
    return csv_bytes(["community", "node", "seed"], rows)


def cover_json(found: Cover) -> bytes:
    return json.dumps(found.to_dict()).encode()


def emphasis(table: pd.DataFrame, shown: Sequence[str]) -> pd.DataFrame:
    """CSS for each cell of a ranking: the best scores bold, and the `shown` rows shaded."""
    styles = table.map(lambda _: "")
    styles.loc[table["centrality"].isin(shown)] = "background-color: rgba(61, 143, 214, 0.12);"
    for name, measure in COVER_MEASURES.items():
        if name in table:
            scores = table[name].round(3) * (1 if measure.higher_is_better else -1)
            styles.loc[scores == scores.max(), name] += "font-weight: bold;"
    return styles
