"""The Benchmark page's charts, from `summarize`'s lines. A method has one colour in all."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lcd_app.ui import charts, text
from lcd_core.evaluation.measures import MEASURES

_HEIGHT = 330
_SYMBOLS = ("circle", "diamond", "square")


def scores_chart(summary: pd.DataFrame, measure: str, titles: Mapping[str, str]) -> go.Figure:
    """A bar for each method, the best on top."""
    about = MEASURES[measure]
    chart = charts.figure(f"{about.title}, with 95% interval", "", _height(titles))
    for lines, name, marker in _by_method(summary, titles):
        chart.add_bar(
            x=lines[measure],
            y=[name],
            orientation="h",
            width=0.6,
            marker={"color": marker["color"], "opacity": 0.5},
            error_x=_margins(lines, measure, marker["color"]) | {"thickness": 2},
            hovertemplate="%{y}: %{x:.3f}<extra></extra>",
        )
    order = "total ascending" if about.higher_is_better else "total descending"
    chart.update_layout(showlegend=False, barmode="overlay", yaxis_categoryorder=order)
    return chart.update_xaxes(rangemode="nonnegative", showgrid=True)


def trend_chart(
    summary: pd.DataFrame, measure: str, titles: Mapping[str, str], axis: str
) -> go.Figure:
    """A line for each method along a swept setting, or along the numbers of memberships."""
    chart = charts.figure(axis, f"{MEASURES[measure].title}, with 95% interval", _height(titles))
    is_number = pd.api.types.is_numeric_dtype(summary[axis])
    for lines, name, marker in _by_method(
        summary.sort_values(axis) if is_number else summary, titles
    ):
        chart.add_scatter(
            x=lines[axis],
            y=lines[measure],
            name=name,
            mode="lines+markers",
            marker=marker | {"size": 8},
            line_color=marker["color"],
            error_y=_margins(lines, measure, marker["color"]),
            hovertemplate="%{y:.3f}",
        )
    ticks = {"tickvals": summary[axis].unique()} if is_number else {"type": "category"}
    return chart.update_xaxes(**ticks).update_yaxes(rangemode="tozero")


def time_chart(summary: pd.DataFrame, measure: str, titles: Mapping[str, str]) -> go.Figure:
    """Quality against the median time of a query."""
    chart = charts.figure("Median time a query, ms", MEASURES[measure].title, _height(titles))
    for lines, name, marker in _by_method(summary, titles):
        chart.add_scatter(
            x=1000 * lines["seconds"],
            y=lines[measure],
            name=name,
            mode="markers",
            marker=marker | {"size": 13},
            error_y=_margins(lines, measure, marker["color"]),
            hovertemplate="%{y:.3f} in %{x:.3g} ms",
        )
    chart.update_layout(showlegend=True)
    ticks = _round_times(1000 * summary["seconds"].dropna())
    chart.update_xaxes(type="log", tickvals=ticks, ticktext=[f"{tick:,g}" for tick in ticks])
    chart.update_xaxes(range=np.log10([ticks[0] / 1.15, ticks[-1] * 1.15]), showgrid=True)
    return chart.update_yaxes(rangemode="tozero")


def _round_times(times: pd.Series) -> list[float]:
    """Ticks for a logarithmic axis, from just below the times to just above them."""
    low, high = (max(times.min(), 1e-3), max(times.max(), 1e-3)) if len(times) else (1, 1)
    steps = (1,) if high > 300 * low else (1, 2, 5)
    ticks = np.outer(10.0 ** np.arange(-4, 9), steps).ravel()
    return list(ticks[ticks.searchsorted(low) - 1 : ticks.searchsorted(high, "right") + 1])


def _height(titles: Mapping[str, str]) -> int:
    return max(_HEIGHT, 26 * len(titles))


def _by_method(
    summary: pd.DataFrame, titles: Mapping[str, str]
) -> Iterator[tuple[pd.DataFrame, str, dict[str, Any]]]:
    for number, (label, title) in enumerate(titles.items()):
        lap, colour = divmod(number, len(charts.COLOURS))
        marker = {"color": charts.COLOURS[colour], "symbol": _SYMBOLS[lap % len(_SYMBOLS)]}
        yield summary[summary["method"] == label], text.for_chart(title), marker


def _margins(lines: pd.DataFrame, measure: str, colour: str) -> dict[str, Any]:
    return {"array": lines[f"{measure}_ci"], "color": colour, "thickness": 1.3, "width": 4}
