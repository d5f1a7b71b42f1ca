"""Beside the picture: the cards, the ways to adjust, and tabs that each answer one question."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.explore import adjusting, cards, replay
from lcd_app.screens.explore.about import about_tab
from lcd_app.screens.explore.exports import export_tab
from lcd_app.screens.explore.finding import Finding
from lcd_app.screens.explore.kept import kept_tab
from lcd_app.screens.explore.members import members_tab
from lcd_app.screens.explore.nearby import nearby_tab
from lcd_app.screens.explore.why import why_tab
from lcd_app.ui.widgets.bars import Tab, show_tabs
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View

_KEPT = "Kept"


def side_panel(finding: Finding, view: View, panel: Panel) -> None:
    """`view` and `panel` are what is drawn."""
    state = finding.state
    cards.community_cards(finding)
    adjusting.switches(finding)
    # One place for all that comes and goes, so that the tabs keep theirs, and the focus with it.
    with st.container(gap="xsmall", key="lcd-extras"):
        adjusting.controls(finding)
        cards.notes(finding)
        if not state.shown.together:
            replay.stage_charts(finding, panel)
    tabs = [
        Tab("Members", "Who is in it", partial(members_tab, finding)),
        Tab("About", "What sets it apart", partial(about_tab, finding)),
        Tab("Nearby", "Where to go next", partial(nearby_tab, finding)),
        Tab("Why?", "How the method came to it", partial(why_tab, finding)),
        Tab("Export", "Figures, files and Python", partial(export_tab, finding, view, panel)),
    ]
    if n_kept := len(state.findings.communities):
        show = partial(kept_tab, state, (view, panel) if state.shown.together else None)
        tabs.append(Tab(_KEPT, "The communities that you kept", show, n_kept))

    def draw_what_it_tells_of(title: str) -> None:
        state.shown.together = title == _KEPT

    show_tabs(tabs, key="lcd-tab", on_open=draw_what_it_tells_of)
