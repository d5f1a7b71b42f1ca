"""A run's rows as what the Benchmark page says about them. No Streamlit."""

from __future__ import annotations

from collections.abc import Mapping
from math import isnan

import pandas as pd

from lcd_core.evaluation.measures import MEASURES
from lcd_core.stages import counted

_BESIDE = ("precision", "recall", "f_score", "nmi", "conductance", "lce")


def known_measures(rows: pd.DataFrame) -> list[str]:
    return [name for name in MEASURES if rows[name].notna().any()]


def score_table(
    summary: pd.DataFrame, measure: str, titles: Mapping[str, str], axis: str | None
) -> pd.DataFrame:
    """The chosen measure with its margin, best first, and the usual others that are known."""
    by = [*filter(None, [axis]), measure]
    rising = [True] * (len(by) - 1) + [not MEASURES[measure].higher_is_better]
    lines = summary.sort_values(by, ascending=rising)
    columns = {
        "Method": lines["method"].map(titles),
        **({axis: lines[axis].astype(str)} if axis else {}),
        MEASURES[measure].title: lines[measure],
        "± (95%)": lines[f"{measure}_ci"],
        **{MEASURES[name].title: lines[name] for name in _BESIDE},
        "LCU": lines["lcu"],
        "Size": lines["size"],
        "ms": 1000 * lines["seconds"],
        "Queries": lines["queries"],
    }
    return pd.DataFrame(columns).dropna(axis="columns", how="all")


def remarks(rows: pd.DataFrame) -> list[str]:
    failed = rows["error"] != ""
    counts = {
        "failed. They head the worst queries, with their reasons": failed.sum(),
        "had no known community to be scored against": (rows["n_true"].eq(0) & ~failed).sum(),
        "met a method's bound on work": rows["limited"].sum(),
    }
    total = counted(len(rows), "row")
    return [f"{count:,} of {total} {what}." for what, count in counts.items() if count]


def outcome(row: pd.Series, measure: str) -> str:
    """What went wrong with a query, in a phrase."""
    if row["error"]:
        return str(row["error"])
    found = "nothing"
    if not isnan(row["size"]):
        about = "about " * (row["n_found"] > 1)
        size = counted(round(row["size"]), "node")
        found = f"{counted(row['n_found'], 'community', 'communities')} of {about}{size}"
    known = f", where {row['n_true']:,} {'is' if row['n_true'] == 1 else 'are'} known"
    score = f"{MEASURES[measure].title} {row[measure]:.3f}"
    return f"{score}. Found {found}{known * bool(row['n_true'])}. {row['notes']}".strip()
