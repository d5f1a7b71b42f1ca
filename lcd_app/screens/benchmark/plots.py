"""The Benchmark page's charts, from a line for each series and place. A series has one colour."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from lcd_app.screens.benchmark.runs import AT, SERIES
from lcd_app.ui import charts, text
from lcd_core.evaluation.measures import Measure

_HEIGHT = 320
_SYMBOLS = ("circle", "diamond", "square")
_OPEN = "-open"
_WITH_WEIGHTS = re.compile("[:,]weights=true$")
_LOGARITHMIC_FROM = 50
"""The ratio of an axis's ends from which equal steps would crowd its small values."""


def scores_chart(
    summary: pd.DataFrame, measure: str, about: Measure, titles: Mapping[str, str]
) -> go.Figure:
    """A bar for each method, the best on top."""
    chart = charts.figure(f"{about.title}, with 95% interval", "", _height(titles))
    for lines, name, marker in _by_series(summary, titles):
        chart.add_bar(
            x=lines[measure],
            y=[name],
            orientation="h",
            width=0.6,
            marker={"color": marker["color"], "opacity": 0.5},
            marker_pattern_shape="/" if marker["symbol"].endswith(_OPEN) else "",
            error_x=_margins(lines, measure, marker["color"]) | {"thickness": 2},
            hovertemplate="%{y}: %{x:.3f}<extra></extra>",
        )
    order = "total ascending" if about.higher_is_better else "total descending"
    chart.update_layout(showlegend=False, barmode="overlay", yaxis_categoryorder=order)
    return chart.update_xaxes(rangemode="nonnegative", showgrid=True)


def trend_chart(
    summary: pd.DataFrame, measure: str, title: str, titles: Mapping[str, str], axis: str
) -> go.Figure:
    """A line for each series along the axis. One with no place on it is level and dashed."""
    has_margins = f"{measure}_ci" in summary
    y_title = f"{title}, with 95% interval" if has_margins else title
    chart = charts.figure(text.for_chart(axis), y_title, _height(titles))
    places = places_of(summary)
    for lines, name, marker in _by_series(summary, titles):
        colour, style = marker["color"], {"name": name, "hovertemplate": "%{y:.3g}"}
        if (lines[AT] == "").any():
            level = [lines[measure].iloc[0]] * len(places)
            line = {"color": colour, "dash": "dash", "width": 1.5}
            chart.add_scatter(x=list(places.values()), y=level, mode="lines", line=line, **style)
            continue
        lines = lines.sort_values(AT, key=lambda at: at.map(list(places).index))
        chart.add_scatter(
            x=[places[at] for at in lines[AT]],
            y=lines[measure],
            mode="lines+markers",
            marker=marker | {"size": 8},
            line={"color": colour, "dash": "dot" if marker["symbol"].endswith(_OPEN) else "solid"},
            error_y=_margins(lines, measure, _faint(colour)) if has_margins else None,
            **style,
        )
    return chart.update_xaxes(**_ticks(places)).update_yaxes(rangemode="tozero")


def time_chart(
    summary: pd.DataFrame, measure: str, title: str, titles: Mapping[str, str]
) -> go.Figure:
    """Quality against the median time of a query."""
    chart = charts.figure("Median time a query, ms", title, _height(titles))
    for lines, name, marker in _by_series(summary, titles):
        chart.add_scatter(
            x=1000 * lines["seconds"],
            y=lines[measure],
            name=name,
            text=[f" at {at}" if at else "" for at in lines.get(AT, [""] * len(lines))],
            mode="markers",
            marker=marker | {"size": 12},
            error_y=_margins(lines, measure, marker["color"]),
            hovertemplate="%{y:.3f} in %{x:.3g} ms%{text}",
        )
    ticks = _round_times(1000 * summary["seconds"].dropna())
    chart.update_xaxes(type="log", tickvals=ticks, ticktext=[f"{tick:,g}" for tick in ticks])
    chart.update_xaxes(range=np.log10([ticks[0] / 1.15, ticks[-1] * 1.15]), showgrid=True)
    return chart.update_yaxes(rangemode="tozero")


def with_legend(chart: go.Figure) -> go.Figure:
    """The legend goes below, where it can take as many lines as its names need."""
    names = [len(trace.name) for trace in chart.data]
    n_lines = len(names) if max(names, default=0) > 28 else -(-len(names) // 2)
    legend = {"yref": "container", "y": 0, "yanchor": "bottom", "maxheight": 0.7}
    return chart.update_layout(showlegend=True, legend=legend, height=_HEIGHT + 20 * n_lines)


def places_of(summary: pd.DataFrame) -> dict[str, Any]:
    """Each place on the axis, in order: as a number if all are, and else as it was given."""
    words = [at for at in summary[AT].unique() if at]
    try:
        return {at: float(at) for at in sorted(words, key=float)}
    except ValueError:
        return {at: at for at in words}


def _ticks(places: Mapping[str, Any]) -> dict[str, Any]:
    values = list(places.values())
    if not values or isinstance(values[0], str):
        return {"type": "category"}
    is_wide = 0 < _LOGARITHMIC_FROM * values[0] <= values[-1]
    return {"type": "log" if is_wide else "linear", "tickvals": values, "ticktext": list(places)}


def _round_times(times: pd.Series) -> list[float]:
    """Ticks for a logarithmic axis, from just below the times to just above them."""
    low, high = (max(times.min(), 1e-3), max(times.max(), 1e-3)) if len(times) else (1, 1)
    steps = (1,) if high > 300 * low else (1, 2, 5)
    ticks = np.outer(10.0 ** np.arange(-4, 9), steps).ravel()
    return list(ticks[ticks.searchsorted(low) - 1 : ticks.searchsorted(high, "right") + 1])


def _height(titles: Mapping[str, str]) -> int:
    return max(_HEIGHT, 26 * len(titles))


def _by_series(
    summary: pd.DataFrame, titles: Mapping[str, str]
) -> Iterator[tuple[pd.DataFrame, str, dict[str, Any]]]:
    """A series beside itself with weights has one colour, and an open marker with the weights."""
    without = {label: _WITH_WEIGHTS.sub("", label) for label in titles}
    families = list(dict.fromkeys(without.values()))
    for label, title in titles.items():
        lap, colour = divmod(families.index(without[label]), len(charts.COLOURS))
        symbol = _SYMBOLS[lap % len(_SYMBOLS)]
        if label != without[label] and without[label] in titles:
            symbol += _OPEN
        shade = charts.COLOURS[colour]
        marker = {"color": shade, "symbol": symbol, "line": {"width": 2, "color": shade}}
        yield summary[summary[SERIES] == label], text.for_chart(title), marker


def _faint(colour: str) -> str:
    """For margins that lie over each other."""
    return "rgba({}, {}, {}, 0.35)".format(*hex_to_rgb(colour))


def _margins(lines: pd.DataFrame, measure: str, colour: str) -> dict[str, Any]:
    return {"array": lines[f"{measure}_ci"], "color": colour, "thickness": 1.3, "width": 4}
