"""Stepping through a run: the row of stages, and each stage's chart with its movable cut."""

from __future__ import annotations

from typing import Any

import streamlit as st

from lcd_app.screens.explore.reading import Reading
from lcd_app.screens.explore.stage_charts import charts_of
from lcd_app.ui import charts, text
from lcd_app.ui.canvas.component import mount
from lcd_app.ui.widgets.binding import bound
from lcd_core.drawing.edits import movable_cuts
from lcd_core.drawing.picture import Panel
from lcd_core.stages import counted


def stepper(reading: Reading | None) -> None:
    def go_to(event: dict[str, Any]) -> None:
        if reading:
            reading.go_to(event["stage"])

    data = {
        "titles": [stage.title for stage in reading.result.stages] if reading else [],
        "current": reading.stage_number if reading else 0,
        "text": reading.stage.text if reading else "",
    }
    mount("replay", "lcd-replay", data, go_to)


def stage_charts(reading: Reading, panel: Panel) -> None:
    for number, chart in enumerate(charts_of(reading.result.graph, panel)):
        charts.show(chart, key=f"stage-chart-{number}")
    _cut_slider(reading)


def _cut_slider(reading: Reading) -> None:
    lines = movable_cuts(reading.stage.marks)
    if not lines:
        return
    group = next(iter(lines))
    if len(lines) > 1:
        names = {number: line.label for number, line in lines.items()}
        group = st.selectbox(
            "Curve", names, format_func=names.__getitem__, label_visibility="collapsed"
        )
    line = lines[group]
    own = line.chosen or 0
    point = reading.cuts.get(group, own)
    # Far beyond the method's own cut, one pixel of the slider would skip hundreds of nodes.
    last = min(len(line.x), max(200, 4 * (own + 1)))

    def move(size: int) -> None:
        reading.cuts[group] = size - 1

    with st.container(key="lcd-cut", gap=None):
        st.slider("Move the cut", 1, last, **bound(f"lcd-cut-{last}", point + 1, move))
        text.caption(
            f"{counted(point + 1, 'node')}, at {line.y[point]:.3f}. "
            f"The method cuts after {own + 1:,}, at {line.y[own]:.3f}."
        )
