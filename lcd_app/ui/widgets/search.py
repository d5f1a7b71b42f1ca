"""Finding a node by name or label. The server searches, and sends only the best few matches."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from lcd_app.ui.canvas.component import mount
from lcd_core.errors import NodeError
from lcd_core.graph import Graph

MOST_MATCHES = 8
_LONGEST_TEXT = 500


def node_search(graph: Graph, *, key: str, placeholder: str) -> tuple[int, bool] | None:
    """The node that was just picked, and whether Shift was held. Call it in a fragment."""
    event: Mapping[str, Any] = st.session_state.pop(f"{key}-event", {})
    typed = str(event.get("text", ""))
    node, problem, matches = event.get("node"), "", []
    if typed.strip() and node is None:
        matches = graph.search(typed[:_LONGEST_TEXT], MOST_MATCHES)
        if event.get("enter") or not matches:
            try:
                node = graph.index(typed[:_LONGEST_TEXT])
            except NodeError as error:
                node, problem = (matches[0], "") if len(matches) == 1 else (None, str(error))
    is_picked = node is not None and 0 <= node < graph.n_nodes
    # The browser hears only of data that changed, and a pick may rerun the page before it does.
    picks = st.session_state[f"{key}-picks"] = st.session_state.get(f"{key}-picks", 0) + is_picked
    data = {
        "picks": picks,
        "placeholder": placeholder,
        "text": typed,
        "request": event.get("request"),
        "picked": is_picked,
        "problem": problem,
        "matches": [_described(graph, match) for match in matches],
    }
    mount("search", key, data, lambda new: st.session_state.update({f"{key}-event": new}))
    return (int(node), bool(event.get("shift"))) if node is not None and is_picked else None


@st.fragment
def query_search(graph: Graph, on_pick: Callable[[int, bool], None]) -> None:
    """A search box that sets the query. Typing reruns nothing else."""
    if picked := node_search(graph, key="lcd-find", placeholder="Find a node"):
        on_pick(*picked)
        st.rerun()


def _described(graph: Graph, node: int) -> dict[str, Any]:
    label, name = graph.at.label(node), str(graph.nodes[node])
    detail = f"degree {graph.at.degree(node):,}"
    return {
        "node": node,
        "label": label,
        "detail": detail if label == name else f"{name} · {detail}",
    }
