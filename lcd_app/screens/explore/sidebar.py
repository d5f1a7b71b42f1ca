"""Beside the picture: the cards, the ways to adjust, and tabs that each answer one question."""

from __future__ import annotations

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
from lcd_app.ui.widgets.bars import Tab, show_tabs
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View

_KEPT = "Kept"


def side_panel(reading: Reading, view: View, panel: Panel) -> None:
    """`view` and `panel` are what is drawn."""
    state = reading.state
    cards.community_cards(reading)
    adjusting.switches(reading)
    # One place for all that comes and goes, so that the tabs keep theirs, and the focus with it.
    with st.container(gap="xsmall", key="lcd-extras"):
        adjusting.controls(reading)
        cards.notes(reading)
        if not state.shown.together:
            replay.stage_charts(reading, panel)
    tabs = [
        Tab("Members", "Who is in it", partial(members_tab, reading)),
        Tab("About", "What sets it apart", partial(about_tab, reading)),
        Tab("Nearby", "Where to go next", partial(nearby_tab, reading)),
        Tab("Why?", "How the method came to it", partial(why_tab, reading)),
        Tab("Export", "Figures, files and Python", partial(export_tab, reading, view, panel)),
    ]
    if n_kept := len(state.findings.communities):
        show = partial(kept_tab, state, (view, panel) if state.shown.together else None)
        tabs.append(Tab(_KEPT, "The communities that you kept", show, n_kept))

    def draw_what_it_tells_of(title: str) -> None:
        state.shown.together = title == _KEPT

    show_tabs(tabs, key="lcd-tab", on_open=draw_what_it_tells_of)
