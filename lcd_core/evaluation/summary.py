"""From rows to means with confidence intervals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.evaluation.centredness import lcu
from lcd_core.evaluation.choices import Choice
from lcd_core.evaluation.measures import MEASURES
from lcd_core.evaluation.rows import NAN
from lcd_core.methods.registry import get_method
from lcd_core.stages import counted

if TYPE_CHECKING:
    import pandas as pd

_NO_WEIGHTS = "The graph has no weights"
"""How a result's note on that begins."""


def summarize(rows: pd.DataFrame, by: Sequence[str] = ("graph", "method")) -> pd.DataFrame:
    """A line for each group of `evaluate`'s rows, in the order in which the groups appear.

    Each measure has its mean, and under its name plus "_ci" half the width of the mean's 95%
    confidence interval (Student's t). `seconds` is the median.
    """
    import pandas as pd

    lines = [
        dict(zip(by, key, strict=True)) | _group_line(group)
        for key, group in rows.groupby(list(by), sort=False)
    ]
    return pd.DataFrame(lines, columns=[*by, *_group_line(rows.iloc[:0])])


def mean_and_margin(values: Any) -> tuple[float, float]:
    """The mean of the known values, and half the width of its 95% confidence interval.

    >>> [round(x, 3) for x in mean_and_margin([1, 2, 3, float("nan")])]
    [2.0, 2.484]
    """
    from scipy.special import stdtrit

    known = np.asarray(values, dtype=float)
    known = known[~np.isnan(known)]
    count = len(known)
    if count < 2:
        return (float(known[0]) if count else NAN), NAN
    return float(known.mean()), float(stdtrit(count - 1, 0.975) * known.std(ddof=1) / count**0.5)


def worst_rows(rows: pd.DataFrame, measure: str, count: int) -> pd.DataFrame:
    """Failures first, then the poorest scores."""
    failed = rows["error"] != ""
    scored = rows[~failed].dropna(subset=[measure])
    ranked = scored.sort_values(
        measure, ascending=MEASURES[measure].higher_is_better, kind="stable"
    )
    return rows.loc[[*rows.index[failed], *ranked.index][:count]]


def remarks(rows: pd.DataFrame, choices: Iterable[Choice] = ()) -> list[str]:
    """What the means don't show: failures, queries left unscored, bounds met, weights ignored."""
    failed = rows["error"] != ""
    counts = {
        "failed": failed.sum(),
        "had no known community to be scored against": (rows["n_true"].eq(0) & ~failed).sum(),
        "met a method's bound on work": rows["limited"].sum(),
        "asked for weights, but the graph has none": rows["notes"].str.contains(_NO_WEIGHTS).sum(),
    }
    total = counted(len(rows), "row")
    said = [f"{count:,} of {total} {what}." for what, count in counts.items() if count]
    asked = (get_method(choice.method) for choice in choices if choice.weighted)
    if ignoring := dict.fromkeys(method.title for method in asked if method.weights == "none"):
        said.append(f"These have no weighted form, and ignored the weights: {', '.join(ignoring)}.")
    return said


def _group_line(group: pd.DataFrame) -> dict[str, Any]:
    line: dict[str, Any] = {
        "queries": len(group),
        "failed": int((group["error"].fillna("") != "").sum()),
        "limited": int(group["limited"].sum()),
    }
    for measure in MEASURES:
        line[measure], line[f"{measure}_ci"] = mean_and_margin(group[measure])
    timed = group["seconds"].dropna()
    return line | {
        "lcu": lcu(group["community_id"], group["lce"]),
        "size": mean_and_margin(group["size"])[0],
        "seconds": float(timed.median()) if len(timed) else NAN,
    }
