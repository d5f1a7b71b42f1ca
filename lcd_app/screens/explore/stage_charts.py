"""The chart for each kind of mark that is not drawn on the graph."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lcd_app.ui import charts
from lcd_app.ui.text import for_chart
from lcd_core.arrays import Nodes
from lcd_core.drawing import palette
from lcd_core.drawing.captions import labels_of, shortened
from lcd_core.drawing.panel import Panel
from lcd_core.graph import Graph
from lcd_core.stages import Curve, HeatMap, Scatter, Series

_HEIGHT = 270
_MOST_LINES = 12
_MOST_POINTS = 2_000
_MOST_COLUMNS = 400
_MOST_NAMED = 12


def charts_of(graph: Graph, panel: Panel) -> list[go.Figure]:
    """The charts among a panel's marks, in the panel's colours."""
    makers: dict[type, Callable[[Graph, Panel, Any], go.Figure]] = {
        Curve: _curve,
        Scatter: _scatter,
        HeatMap: _heat_map,
    }
    marks = [mark for mark in panel.marks if type(mark) in makers and _has_data(mark)]
    return [makers[type(mark)](graph, panel, mark) for mark in marks]


def _has_data(mark: Any) -> bool:
    return (
        any(len(line.x) for line in mark.series) if isinstance(mark, Curve) else len(mark.nodes) > 0
    )


def _curve(graph: Graph, panel: Panel, curve: Curve) -> go.Figure:
    chart = charts.figure(for_chart(curve.x_label), for_chart(curve.y_label), _HEIGHT)
    lines = [line for line in curve.series if len(line.x)][:_MOST_LINES]
    for line in lines:
        colour = charts.NEUTRAL if line.tone == "ink" else panel.colour(line.tone)
        shown = _thinned(line)
        chart.add_scatter(
            x=line.x[shown],
            y=line.y[shown],
            name=for_chart(shortened(line.label, 24)),
            mode="lines+markers" if len(shown) <= 40 else "lines",
            line={"color": colour, "width": 2},
            marker={"size": 4},
            text=None if line.order is None else _labels(graph, line.order[shown]),
            hovertemplate="%{x}: %{y:.3g}" + ("" if line.order is None else "<br>%{text}"),
        )
        if line.chosen is not None and 0 <= line.chosen < len(line.x):
            chart.add_scatter(
                x=[line.x[line.chosen]],
                y=[line.y[line.chosen]],
                mode="markers",
                marker={"color": colour, "size": 13, "line": {"color": "#ffffff", "width": 2}},
                showlegend=False,
                cliponaxis=False,
                hovertemplate="Chosen: %{x}, %{y:.3g}<extra></extra>",
            )
    # A cut after 20 of 5,000 nodes would be lost on a linear axis.
    is_long = max(len(line.x) for line in lines) > 200 and all(line.x[0] > 0 for line in lines)
    chart.update_layout(showlegend=1 < len(lines) <= 6, xaxis_type="log" if is_long else "linear")
    if is_long:
        chart.update_xaxes(dtick=1)
    _whole_ticks(chart, np.concatenate([line.x for line in lines]))
    return _with_threshold(chart, curve.threshold)


def _thinned(line: Series) -> Any:
    """The points to draw: all of the early ones and the chosen one, and fewer of the rest."""
    if len(line.x) <= _MOST_POINTS:
        return np.arange(len(line.x))
    spread = np.geomspace(1, len(line.x), _MOST_POINTS // 2).astype(int) - 1
    return np.union1d(spread, [line.chosen or 0])


def _scatter(graph: Graph, panel: Panel, scatter: Scatter) -> go.Figure:
    chart = charts.figure(for_chart(scatter.x_label), for_chart(scatter.y_label), _HEIGHT)
    is_query = np.isin(scatter.nodes, panel.query)
    is_picked = np.isin(scatter.nodes, [] if scatter.picked is None else scatter.picked)
    kinds = [
        ("Other", ~is_query & ~is_picked, charts.NEUTRAL, 7),
        (scatter.picked_label, is_picked, panel.colour_of_role(scatter.picked_label), 11),
        ("Query", is_query, palette.QUERY, 8 if (is_query & is_picked).any() else 11),
    ]
    for name, mask, colour, size in kinds:
        rows = np.flatnonzero(mask)[:_MOST_POINTS]
        if len(rows):
            is_named = mask is is_picked and len(rows) <= _MOST_NAMED and _are_apart(scatter, rows)
            chart.add_scatter(
                x=scatter.x[rows],
                y=scatter.y[rows],
                name=for_chart(name),
                mode="markers+text" if is_named else "markers",
                marker={"color": colour, "size": size, "opacity": 0.55 if size == 7 else 1},
                text=_labels(graph, scatter.nodes[rows]),
                textposition="top center",
                cliponaxis=False,
                hovertemplate="%{text}<br>%{x:.4g}, %{y:.4g}<extra></extra>",
            )
    _whole_ticks(chart, scatter.x)
    return _with_threshold(chart, scatter.threshold)


def _are_apart(scatter: Scatter, rows: Any) -> bool:
    """Whether names above these points would stay clear of each other."""
    across, down = (
        np.abs(axis[rows, None] - axis[rows]) / (np.ptp(axis) or 1)
        for axis in (scatter.x, scatter.y)
    )
    return bool(((across < 0.1) & (down < 0.1)).sum() == len(rows))


def _heat_map(graph: Graph, panel: Panel, heat: HeatMap) -> go.Figure:
    shown = np.unique(np.linspace(0, len(heat.nodes) - 1, _MOST_COLUMNS).round().astype(int))
    labels = _labels(graph, heat.nodes[shown])
    chart = charts.figure(for_chart(f"{heat.label} of each node"), height=_HEIGHT)
    chart.add_heatmap(
        z=heat.values[:, shown],
        y=[for_chart(shortened(row, 24)) for row in heat.rows],
        text=[labels] * len(heat.rows),
        colorscale=charts.SCALE,
        colorbar={"thickness": 9, "outlinewidth": 0, "xpad": 2},
        ygap=1,
        hovertemplate="%{text}<br>%{y}: %{z:.2f}<extra></extra>",
    )
    queried = np.flatnonzero(np.isin(heat.nodes[shown], panel.query)).tolist()
    chart.update_xaxes(
        tickvals=queried,
        ticktext=[labels[column] for column in queried],
        ticks="outside",
        tickcolor=palette.QUERY,
        tickfont={"color": palette.QUERY},
    )
    return chart.update_yaxes(type="category", autorange="reversed", showgrid=False)


def _whole_ticks(chart: go.Figure, x: Any) -> None:
    if np.ptp(x) < 8 and (x == np.round(x)).all():
        chart.update_xaxes(dtick=1)


def _with_threshold(chart: go.Figure, level: float | None) -> go.Figure:
    if level is None:
        return chart
    line = {"color": charts.NEUTRAL, "dash": "dash", "width": 1.2}
    label = {
        "text": f"threshold {level:.4g}",
        "textposition": "end",
        "font": {"size": 11, "color": charts.NEUTRAL},
    }
    return chart.add_shape(
        type="line", xref="paper", x0=0, x1=1, y0=level, y1=level, line=line, label=label
    )


def _labels(graph: Graph, nodes: Nodes) -> list[str]:
    return [for_chart(shortened(label, 40)) for label in labels_of(graph, nodes)]
