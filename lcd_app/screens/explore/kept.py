"""The communities that the user has kept: their names, colours and notes, overlaps and files."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import streamlit as st

from lcd_app.screens.explore.about import heading, some_labels
from lcd_app.screens.explore.cards import LONGEST_NAME
from lcd_app.screens.explore.exports import figure_buttons
from lcd_app.session.findings import Kept
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.canvas.component import mount
from lcd_app.ui.widgets.binding import bound_to
from lcd_app.ui.widgets.table import Column, show_table
from lcd_core.arrays import as_nodes
from lcd_core.drawing.collection import together
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View
from lcd_core.export import collection
from lcd_core.graph import Graph
from lcd_core.stages import counted

_LONGEST_NOTE = 5_000
_COLOUR = re.compile(r"#[0-9a-f]{6}")
_FILES = (
    ("Table (CSV)", ".csv", "text/csv", collection.to_csv),
    ("Sets (GMT)", ".gmt", "text/tab-separated-values", collection.to_gmt),
    ("Subgraph (GraphML)", ".graphml", "application/graphml+xml", collection.to_graphml),
)


def kept_picture(state: Session) -> tuple[View, Panel]:
    """All of them in one picture. It is laid out again only when their members change."""
    communities, looks = state.findings.communities, state.looks
    named = [(kept.name, kept.colour, kept.members) for kept in communities]
    view, panel = together(state.graph, named, previous=state.derived.get("kept-view"))
    state.derived["kept-view"] = view
    return view, replace(
        panel,
        colour_by=looks.colour_by,
        size_by=looks.size_by,
        weights=state.weights,
        arrowheads=looks.arrowheads,
        label_size=looks.label_size,
    )


def kept_tab(state: Session, picture: tuple[View, Panel] | None) -> None:
    """`picture` is theirs, if it is the one on screen."""
    graph, communities = state.graph, state.findings.communities
    st.toggle("Show them together", **bound_to("lcd-together", state.shown, "together"))
    data = {
        "communities": [_described(kept) for kept in communities],
        "longestName": LONGEST_NAME,
        "longestNote": _LONGEST_NOTE,
    }
    mount("kept", "lcd-kept-list", data, partial(_edit, state))
    if len(communities) > 1:
        heading("Overlaps")
        if columns := overlap_columns(graph, communities):
            show_table("Overlaps", columns)
        else:
            text.caption("No two share a node.")
    heading("Take them away")
    stem = re.sub(r"[^\w-]+", "_", graph.title)[:30] + "-kept"
    with st.container(horizontal=True, gap="xsmall"):
        for title, ending, mime, write in _FILES:
            content = partial(_written, write, graph, communities)
            st.download_button(title, content, stem + ending, mime, on_click="ignore")
    if picture:
        figure_buttons(state, *picture, stem)


def overlap_columns(graph: Graph, communities: Sequence[Kept]) -> list[Column]:
    """A row for each two that share nodes, those that share most first."""
    owners: dict[int, list[Kept]] = defaultdict(list)
    for kept in communities:
        for node in kept.members.tolist():
            owners[node].append(kept)
    shared: dict[tuple[Kept, Kept], list[int]] = defaultdict(list)
    for node, holders in sorted(owners.items()):
        for pair in combinations(holders, 2):
            shared[pair].append(node)
    pairs = sorted(shared, key=lambda pair: -len(shared[pair]))
    if not pairs:
        return []
    sizes = [len(shared[pair]) for pair in pairs]
    unions = [len(a.members) + len(b.members) - len(shared[a, b]) for a, b in pairs]
    return [
        Column("Communities", [f"{first.name} and {second.name}" for first, second in pairs]),
        Column("Shared", sizes, "The nodes that are in both"),
        Column(
            "Jaccard",
            [size / union for size, union in zip(sizes, unions, strict=True)],
            "The share of their nodes that are in both",
            "{:.2f}".format,
        ),
        Column("Nodes", [some_labels(graph, as_nodes(shared[pair])) for pair in pairs]),
    ]


def _described(kept: Kept) -> dict[str, str]:
    size = counted(len(kept.members), "node")
    if lost := len(kept.names) - len(kept.members):
        size += f", and {lost:,} that this graph lacks"
    about = f"{size} · {kept.origin}"
    return {
        "key": kept.key,
        "name": kept.name,
        "colour": kept.colour,
        "note": kept.note,
        "about": about,
    }


def _edit(state: Session, event: Mapping[str, Any]) -> None:
    for kept in state.findings.communities:
        edits = event["edits"].get(kept.key, {})
        kept.name = edits.get("name", "").strip()[:LONGEST_NAME] or kept.name
        kept.note = edits.get("note", kept.note).strip()[:_LONGEST_NOTE]
        if _COLOUR.fullmatch(edits.get("colour", "")):
            kept.colour = edits["colour"]
        if kept.key == event.get("remove"):
            state.findings.remove(kept)


def _written(write: Any, graph: Graph, communities: Sequence[Kept]) -> bytes:
    """Read at the click, so that the file has a note that was typed just before."""
    named = [collection.NamedCommunity(k.name, k.colour, k.note, k.members) for k in communities]
    content: bytes = write(graph, named)
    return content
