"""A run's rows as what the Benchmark page says about them. No Streamlit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import isnan

import pandas as pd

from lcd_app.screens.benchmark.plots import places_of
from lcd_app.screens.benchmark.runs import AT, SERIES, Run
from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.evaluation.measures import MEASURES, Measure
from lcd_core.stages import counted

MARGIN = "± (95%)"
_BESIDE = ("precision", "recall", "f_score", "nmi", "conductance", "lce")


def known_measures(rows: pd.DataFrame, offered: Mapping[str, Measure]) -> list[str]:
    return [name for name in offered if rows[name].notna().any()]


def score_table(summary: pd.DataFrame, measure: str, run: Run) -> pd.DataFrame:
    """The chosen measure with its margin, best first, and the usual others that are known."""
    lines = _best_first(summary, measure, MEASURES[measure])
    columns = {
        "Method": lines[SERIES].map(run.titles),
        **({run.axis: lines[AT]} if run.axis else {}),
        MEASURES[measure].title: lines[measure],
        MARGIN: lines[f"{measure}_ci"],
        **{MEASURES[name].title: lines[name] for name in _BESIDE},
        "LCU": lines["lcu"],
        "Size": lines["size"],
        "ms": 1000 * lines["seconds"],
        "Queries": lines["queries"],
    }
    return pd.DataFrame(columns).dropna(axis="columns", how="all")


def cover_table(rows: pd.DataFrame, measure: str, run: Run) -> pd.DataFrame:
    lines = _best_first(rows, measure, COVER_MEASURES[measure])
    return pd.DataFrame(
        {
            "Seeds chosen by": lines[SERIES].map(run.titles),
            run.axis: lines[AT],
            "Seeds": lines["seeds"],
            "Communities": lines["communities"],
            **{about.title: lines[name] for name, about in COVER_MEASURES.items()},
            "ms": 1000 * lines["seconds"],
        }
    )


def outcome(row: pd.Series, measure: str, groups: Sequence[str] = ()) -> str:
    """What went wrong with a query, in a phrase. `groups` are those that it was scored against."""
    if row["error"]:
        return str(row["error"])
    found = "nothing"
    if not isnan(row["size"]):
        size = counted(round(row["size"]), "node")
        found = size if row["n_found"] == 1 else f"{row['n_found']:,} communities of about {size}"
    if groups:
        found += f", against {', '.join(groups)}"
    elif row["n_true"]:
        found += f", against {counted(row['n_true'], 'known group')}"
    return f"{MEASURES[measure].title} {row[measure]:.3f}. Found {found}. {row['notes']}".strip()


def _best_first(summary: pd.DataFrame, measure: str, about: Measure) -> pd.DataFrame:
    """Place by place along the axis, and last the series that have none."""
    order = [*places_of(summary), ""]
    ranked = summary.sort_values(measure, ascending=not about.higher_is_better, kind="stable")
    return ranked.sort_values(AT, key=lambda at: at.map(order.index), kind="stable")
