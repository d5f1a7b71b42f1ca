"""Two to four methods on one layout. A click in any panel asks them all."""

from functools import partial

import streamlit as st

from lcd_app.screens.compare import controls, panels, scores
from lcd_app.session.state import Session
from lcd_app.ui import frame
from lcd_app.ui.querying import Querying, keep_asking
from lcd_app.ui.widgets.panel_grid import PANEL_HEIGHT, panel_grid
from lcd_app.ui.widgets.toolbar import toolbar

PATIENCE_SECONDS = 0.15


@st.fragment
def comparison(state: Session) -> None:
    querying = Querying.of(state)
    answers, view = querying.answer(state.panels, PATIENCE_SECONDS)
    drawn = panels.side_by_side(
        view, state.query, answers, state.looks, controls.chosen_view(state)
    )
    querying.draw(drawn, key="compare", height=PANEL_HEIGHT, name="compare")
    keep_asking(answers)
    table, votes = st.tabs(["Scores", "Consensus"], key="lcd-compare-tab", on_change="rerun")
    if votes.open:
        with votes:
            counted = panels.votes(view, state.query, answers, state.looks.truth)
            querying.draw([counted], key="consensus", height="600px", name="consensus")
    else:
        with table:
            scores.scores_and_agreement(state, answers)


state = frame.open_page("compare")
with toolbar(state):
    controls.board_controls(state)
count = len(state.panels)
with panel_grid("compare", count, count, partial(controls.panel_picker, state)):
    comparison(state)
