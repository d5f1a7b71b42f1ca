"""Stepping through a run: the row of stages, and each stage's chart with its movable cut."""

from __future__ import annotations

from typing import Any

import streamlit as st

from lcd_app.screens.explore.finding import Finding
from lcd_app.screens.explore.stage_charts import charts_of
from lcd_app.ui import charts, text
from lcd_app.ui.canvas.component import mount
from lcd_app.ui.widgets.binding import bound
from lcd_core.drawing.panel import Panel
from lcd_core.methods.steps.moved_cut import MovedCut, movable_curves
from lcd_core.stages import counted


def stepper(finding: Finding | None) -> None:
    def go_to(event: dict[str, Any]) -> None:
        if finding:
            finding.go_to(event["stage"])

    data = {
        "titles": [stage.title for stage in finding.result.stages] if finding else [],
        "current": finding.stage_number if finding else 0,
        "text": finding.sentence if finding else "",
    }
    mount("replay", "lcd-replay", data, go_to)


def stage_charts(finding: Finding, panel: Panel) -> None:
    for number, chart in enumerate(charts_of(finding.result.graph, panel)):
        charts.show(chart, key=f"stage-chart-{number}")
    _cut_slider(finding)


def _cut_slider(finding: Finding) -> None:
    lines = movable_curves(finding.stage.marks)
    if not lines or not finding.result.members:
        return
    state, run = finding.state, finding.result.run
    curve = next(iter(lines))
    if len(lines) > 1:
        names = {number: line.label for number, line in lines.items()}
        curve = st.selectbox(
            "Curve", names, format_func=names.__getitem__, label_visibility="collapsed"
        )
    line = lines[curve]
    size = (line.chosen or 0) + 1
    own = run.cuts[curve].own_size if isinstance(run, MovedCut) and curve in run.cuts else size
    # Far beyond the method's own cut, one pixel of the slider would skip hundreds of nodes.
    last = min(len(line.x), max(200, 4 * own, size))

    def move(size: int) -> None:
        state.move_cut(curve, None if size == own else size)

    with st.container(key="lcd-cut", gap="xsmall"):
        st.slider("Move the cut", 1, last, **bound(f"lcd-cut-{last}", size, move))
        text.caption(
            f"{counted(size, 'node')}, at {line.y[size - 1]:.3f}. "
            f"The method cuts after {own:,}, at {line.y[own - 1]:.3f}."
        )
