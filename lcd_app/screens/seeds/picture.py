"""The Seeds page's panels, and where they stand on a graph too large to draw."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.controls import centrality_picker
from lcd_app.screens.seeds.covers import Covers
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.canvas.component import draw
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.panel_grid import PANEL_HEIGHT, panel_grid
from lcd_app.ui.widgets.search import node_search
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View
from lcd_core.seeding import Cover

_LEAVING = "seeds-leaving"


def picture(state: Session, covers: Covers, shown: Sequence[str], truth: bool, busy: bool) -> None:
    if st.session_state.pop(_LEAVING, False):
        frame.go_to("explore")

    def explore(node: int, _: bool) -> None:
        state.ask([node])
        st.session_state[_LEAVING] = True

    ready = {name: covers.found[name] for name in shown if name in covers.found}
    with st.container(horizontal=True, vertical_alignment="center", key="lcd-seeds-place"):
        centre = _centre(state, ready.get(shown[0]))
    view, finished = _scene(state, list(ready.values()), centre, truth)
    waiting = "Growing communities" if busy else covers.status.problem or "Stopped"
    by_name = dict(zip(ready, finished, strict=False))
    drawn = [
        by_name.get(name)
        or Panel([], panels.title_of(name), status=waiting, pending=busy, has_picker=True)
        for name in shown
    ] + finished[len(ready) :]
    with panel_grid("seeds", len(drawn), len(shown), centrality_picker):
        name = "-".join(["seeds", *shown])
        draw(view, drawn, key="seeds", on_click=explore, height=PANEL_HEIGHT, file_name=name)


def _centre(state: Session, first: Cover | None) -> int:
    """Where a graph too large to draw is seen from: a community of the first cover, or a node."""
    if panels.is_drawn_whole(state.graph) or first is None:
        return int(state.derived.get("seeds-centre", state.query[0]))

    def go_to(number: int | None) -> None:
        if number is not None:
            state.derived["seeds-centre"] = panels.seed_of(first, number - 1)
            state.derived["seeds-community"] = (first, number)

    if "seeds-centre" not in state.derived:
        go_to(panels.readable_community(first) + 1)
    with st.container(width=215):
        if picked := node_search(state.graph, key="seeds-find", placeholder="Go to a node"):
            state.derived["seeds-centre"] = picked[0]
            state.derived.pop("seeds-community", None)
    centre: int = state.derived["seeds-centre"]
    owner, number = state.derived.get("seeds-community", (None, None))
    if owner is not first:
        number = next((at + 1 for at in first.sets.holding(centre).tolist()), None)
    st.caption("Community", width="content")
    st.number_input(
        "Go to a community",
        1,
        len(first.sets),
        placeholder="None",
        label_visibility="collapsed",
        width=150,
        **bound("seeds-community", number, go_to),
    )
    text.caption(
        f"of the first panel's {len(first.sets):,}, largest first. "
        f"The picture is around {state.graph.at.label(centre)}."
    )
    return centre


def _scene(
    state: Session, ready: list[Cover], centre: int, truth: bool
) -> tuple[View, list[Panel]]:
    """Kept, since the page is redrawn at every step of the progress bar."""
    key = (ready, centre, truth)
    if state.derived.get("seeds-scene", (None,))[0] != key:
        view = panels.view_around(state.graph, ready, centre)
        state.derived["seeds-scene"] = key, (view, panels.cover_panels(view, ready, truth))
    scene: tuple[View, list[Panel]] = state.derived["seeds-scene"][1]
    return scene
