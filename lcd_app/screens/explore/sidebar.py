"""Beside the picture: the cards, the ways to adjust, and tabs that each answer one question."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from lcd_app.screens.explore import adjusting, cards, replay
from lcd_app.screens.explore.about import about_tab
from lcd_app.screens.explore.exports import export_tab
from lcd_app.screens.explore.kept import kept_tab
from lcd_app.screens.explore.members import members_tab
from lcd_app.screens.explore.nearby import nearby_tab
from lcd_app.screens.explore.reading import Reading
from lcd_app.screens.explore.why import why_tab
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View

_TAB, _KEPT = "lcd-tab", "Kept"


def side_panel(reading: Reading, view: View, panel: Panel) -> None:
    """`view` and `panel` are what is drawn."""
    cards.community_cards(reading)
    cards.notes(reading)
    adjusting.controls(reading)
    with st.container(gap="xsmall", key="lcd-charts"):
        if not reading.state.shown.together:
            replay.stage_charts(reading, panel)
    _tabs(reading, view, panel)


def _tabs(reading: Reading, view: View, panel: Panel) -> None:
    """Only the open tab is worked out."""
    state = reading.state
    parts: dict[str, Callable[[], None]] = {
        "Members": partial(members_tab, reading),
        "About": partial(about_tab, reading),
        "Nearby": partial(nearby_tab, reading),
        "Why?": partial(why_tab, reading),
        "Export": partial(export_tab, reading, view, panel),
    }
    if state.findings.communities:
        parts[_KEPT] = partial(kept_tab, state, (view, panel) if state.shown.together else None)

    def follow_tab() -> None:
        state.shown.together = st.session_state[_TAB] == _KEPT

    tabs = st.tabs(list(parts), key=_TAB, on_change=follow_tab)
    for tab, show in zip(tabs, parts.values(), strict=True):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show()
