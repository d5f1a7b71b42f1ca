"""Finding nodes by name, label or a pasted list. The server searches, and sends the best few."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import streamlit as st

from lcd_app.session.state import Session
from lcd_app.session.suggestions import Offer, Pick, is_large, offer_for
from lcd_app.ui.canvas.component import mount
from lcd_app.ui.querying import Querying
from lcd_core.graph import Graph


def node_search(graph: Graph, *, key: str, placeholder: str) -> tuple[int, bool] | None:
    """The node that was just picked, and whether Shift was held. Call it in a fragment."""
    choice, shift = _search_box(graph, key, placeholder, for_query=False)
    return (choice.nodes[0], shift) if choice else None


@st.fragment
def query_search(state: Session) -> None:
    """A search box that sets the query. Typing reruns nothing else."""
    placeholder = "Find a node, or paste a list"
    choice, shift = _search_box(state.graph, "lcd-find", placeholder, for_query=True)
    if choice:
        follow(state, choice, shift)
        st.rerun()


def follow(state: Session, choice: Pick, shift: bool = False) -> None:
    Querying.of(state).ask(choice.nodes, shift)
    state.shown.known_group, state.shown.together = choice.group, False
    state.shown.left_out = choice.problem
    if choice.problem and state.page != "explore":
        state.problems.append(choice.problem)


def _search_box(
    graph: Graph, key: str, placeholder: str, for_query: bool
) -> tuple[Pick | None, bool]:
    event: Mapping[str, Any] = st.session_state.pop(f"{key}-event", {})
    typed, offer, choice = str(event.get("text", "")), Offer(), None
    if "choice" in event:
        choice = Pick(**event["choice"])
    elif event:
        offer = offer_for(graph, typed, for_query, is_final=bool(event.get("enter")))
        choice = offer.certain
    if choice and not choice.fits(graph):
        choice = None
    # The browser hears only of data that changed, and a pick may rerun the page before it does.
    picks = st.session_state.get(f"{key}-picks", 0) + bool(choice)
    st.session_state[f"{key}-picks"] = picks
    data = {
        "picks": picks,
        "placeholder": placeholder,
        "suggests": for_query and is_large(graph),
        "text": typed,
        "request": event.get("request"),
        "picked": bool(choice),
        "problem": offer.problem,
        "matches": [asdict(suggestion) for suggestion in offer.suggestions],
    }
    mount("search", key, data, lambda new: st.session_state.update({f"{key}-event": new}))
    return choice, bool(event.get("shift"))
