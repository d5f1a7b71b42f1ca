"""The start of the row of controls above Explore and Compare."""

from __future__ import annotations

import streamlit as st

from lcd_app.session.opening import is_saved
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.widgets.graphs import graph_picker
from lcd_app.ui.widgets.search import query_search
from lcd_core.errors import LcdError
from lcd_core.io.reading import SETTLE


def toolbar(state: Session) -> st.delta_generator.DeltaGenerator:
    """The graph and the search box, in a row that the page goes on with."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="lcd-bar")
    with row:
        graph_picker(state)
        _uploader(state)
        with st.container(width=212):
            query_search(state)
    if state.graph.n_nodes == 0:
        text.note(f"{state.graph.title} has no nodes. Choose another graph.")
        st.stop()
    return row


def _uploader(state: Session) -> None:
    def take() -> None:
        from lcd_app.session.uploads import open_upload

        if not (files := st.session_state[key]):
            return
        try:
            open_upload(state, files)
            problems = [doubt.partition(SETTLE)[0] for doubt in state.graph.doubts]
        except LcdError as error:
            problems = [str(error)]
        state.problems += problems
        if problems and not all(is_saved(file.name, file.getvalue()) for file in files):
            state.see_page = "data"
        # New keys close the menu and empty the widget, so that the server can drop the file.
        st.session_state["lcd-uploads"] = count + 1

    count = st.session_state.get("lcd-uploads", 0)
    key = f"lcd-upload-{count}"
    with st.popover("Upload", icon=":material/upload:", key=f"{key}-menu"):
        label = "A graph with any node table, known groups and gene sets, or a saved project"
        st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take, width=340)
        frame.link_to_page("data", "Paste text, or change how it is read")
