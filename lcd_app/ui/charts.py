"""One look for every chart. Streamlit's theme supplies the light or dark colours of the axes."""

from __future__ import annotations

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lcd_core.drawing import palette

COLOURS = palette.COMMUNITIES
NEUTRAL = "#7d8999"
"""A grey that shows on light and on dark."""
SCALE = [[at / (len(palette.SCALE) - 1), colour] for at, colour in enumerate(palette.SCALE)]


def figure(x_title: str = "", y_title: str = "", height: int = 300) -> go.Figure:
    """An empty chart with tight margins, and its legend above."""
    title = {"font": {"size": 13}, "standoff": 6}
    return go.Figure(
        layout={
            "template": {},
            "height": height,
            "colorway": COLOURS,
            "margin": {"l": 4, "r": 8, "t": 8, "b": 4},
            "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom"},
            "xaxis": {"title": {"text": x_title, **title}, "automargin": True},
            "yaxis": {"title": {"text": y_title, **title}, "automargin": True},
        }
    )


def show(chart: go.Figure, *, key: str, **settings: Any) -> Any:
    """Draw a chart; `settings` go to `st.plotly_chart`. Its camera button saves an SVG."""
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "resetScale2d"]],
        "toImageButtonOptions": {"format": "svg", "filename": key},
    }
    return st.plotly_chart(chart, key=key, config=config, **settings)
