"""Communities over the whole graph from local seeds, for several centralities side by side."""

import streamlit as st

from lcd_app.screens.seeds import controls
from lcd_app.screens.seeds.covers import Covers
from lcd_app.screens.seeds.picture import picture
from lcd_app.screens.seeds.ranking import ranking
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.canvas.component import call_later
from lcd_app.ui.widgets.graphs import graph_picker

PATIENCE_SECONDS, POLL_SECONDS = 0.4, 0.4


@st.fragment
def picture_and_ranking(state: Session, covers: Covers, truth: bool) -> None:
    shown = controls.shown_centralities()
    busy = covers.ask(shown, PATIENCE_SECONDS)
    picture(state, covers, shown, truth, busy)
    call_later(POLL_SECONDS if busy else None, key="seeds-poll")
    ranking(covers, shown, busy)


state = frame.open_page("seeds")
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="lcd-bar"):
    graph_picker(state)
    controls.add_panel_button()
    covers = controls.cover_options(state)
    controls.explanation()
    truth = controls.truth_toggle(state)
if state.graph.n_nodes == 0:
    text.note(f"{state.graph.title} has no nodes. Choose another graph.")
else:
    picture_and_ranking(state, covers, truth)
