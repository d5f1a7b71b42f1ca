"""Saving the visit as a project, and forgetting it."""

from __future__ import annotations

import re
from functools import partial

import streamlit as st

from lcd_app.session import projects
from lcd_app.session.state import Session
from lcd_app.session.visits import visits
from lcd_app.ui import text


def saving_controls(state: Session) -> None:
    """Two buttons, and a line on what the address brings back."""
    stem = re.sub(r"[^\w-]+", "_", state.graph.title.partition(".")[0]).strip("_")[:60] or "graph"
    with st.container(horizontal=True, gap="xsmall", key="lcd-saving"):
        st.download_button(
            "Save project",
            partial(projects.write_project, state),
            stem + projects.SUFFIX,
            "application/octet-stream",
            icon=":material/save:",
            help="One file with the graph, this view and the kept communities. Upload opens it.",
            on_click="ignore",
        )
        if state.token:
            with st.popover("Forget", icon=":material/delete:", key=f"lcd-forget-{state.token}"):
                st.markdown("Remove your graphs and kept communities from the app, for good?")
                st.button("Forget this visit", type="primary", on_click=_forget, args=(state,))
    text.caption(_what_comes_back(state))


def _forget(state: Session) -> None:
    visits.forget(state)
    st.rerun(scope="app")


def _what_comes_back(state: Session) -> str:
    if not state.token:
        return "The address bar holds a link to this view."
    if visits.store is None or state.not_stored:
        why = state.not_stored or "Storing is turned off."
        return f"This visit ends with its tab. {why} Save a project to keep it."
    return (
        f"This address brings back your graph and kept communities until {visits.store.days:g} "
        "days after you last use it. Whoever has it can see and change them."
    )
