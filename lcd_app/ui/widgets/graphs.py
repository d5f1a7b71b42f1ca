"""Choosing the graph."""

from __future__ import annotations

import streamlit as st

from lcd_app.session import sources
from lcd_app.session.state import Session
from lcd_app.ui.widgets.binding import bound


def graph_picker(state: Session, width: int = 215) -> None:
    """The samples, the launch graph and the user's upload. Keep it outside any fragment."""
    titles = {
        name: f"{source.graph.title} ({sources.PRIVATE[name]})"
        for name, source in state.private.items()
    }
    titles |= sources.titles()
    st.selectbox(
        "Graph",
        list(titles),
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=width,
        **bound("lcd-graph", state.source.name, state.use_named),
    )
