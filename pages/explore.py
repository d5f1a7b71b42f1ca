"""Click a node, see its communities, and step through how the method found them."""

from functools import partial

import streamlit as st

from lcd_app.screens.explore import replay, sidebar
from lcd_app.screens.explore.reading import Reading
from lcd_app.session.choices import title_of
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.querying import Querying, keep_asking
from lcd_app.ui.widgets.methods import method_help, method_picker, options_menu
from lcd_app.ui.widgets.toolbar import toolbar
from lcd_core.drawing.picture import Panel
from lcd_core.methods.registry import get_method

PATIENCE_SECONDS = 0.4
HEIGHT = "max(400px, 100vh - 232px)"


@st.fragment
def picture_and_details(state: Session) -> None:
    querying = Querying.of(state)
    [answer], view = querying.answer([state.choice], PATIENCE_SECONDS)
    reading = None
    if answer.result:
        reading = Reading.after(state.kept.get("reading"), answer.result)
        state.kept["reading"] = reading
        truth = st.session_state.get("show-truth", True)
        numbers = st.session_state.get("show-numbers", False)
        panel = reading.panel(view, state.choice, truth, numbers, querying.take_refusal())
    else:
        title = title_of(state.choice)
        panel = Panel([], title, query=state.query, status=answer.status, pending=answer.pending)

    picture, details = st.container(key="lcd-split-explore").columns([5, 2])
    with picture, st.container(gap="xsmall"):
        querying.draw([panel], key="explore", height=HEIGHT, name=state.choice.method)
        replay.stepper(reading)
        keep_asking([answer])
    with details, st.container(gap="xsmall"):
        if reading is None:
            method_help(get_method(state.choice.method))
            return
        sidebar.community_cards(reading)
        with st.container(horizontal=True, key="lcd-toggles"):
            if len(state.graph.true_sets):
                st.toggle("Known groups as shapes", True, key="show-truth", persist_state="session")
            if label := reading.scores_on_request:
                st.toggle(
                    text.plain(f"{label} in nodes"), key="show-numbers", persist_state="session"
                )
        with st.container(gap="xsmall", key="lcd-charts"):
            replay.stage_charts(reading, panel)
        sidebar.tabs(state, reading)


state = frame.open_page("explore")
with toolbar(state):
    method_picker(state.choice.method, state.use_method)
    options_menu(state.choice, partial(state.use_method, state.choice.method), key="explore")
picture_and_details(state)
