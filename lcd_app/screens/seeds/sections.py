"""The Seeds page's controls, picture and ranking."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.covers import Covers
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.canvas.component import draw
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.options import option_widgets
from lcd_app.ui.widgets.search import node_search
from lcd_core.drawing.picture import Panel
from lcd_core.drawing.view import View
from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.graph import Graph
from lcd_core.options import declared
from lcd_core.seeding import Cover, centralities, tables
from lcd_core.seeding.growth import CoverOptions

MOST_PANELS = 4
_FIRST_SHOWN = ["coredj", "ce"]
_TWO_ROWS, _ONE_ROW = "max(280px, 50vh - 80px)", "max(360px, 100vh - 330px)"
_SHOWN, _LEAVING = "seeds-shown", "seeds-leaving"


def centrality_picker() -> list[str]:
    """One to four centralities. A fifth takes the place of the one that was chosen first."""
    shown: list[str] = st.session_state.setdefault(_SHOWN, _FIRST_SHOWN)

    def change(names: list[str]) -> None:
        ordered = [name for name in dict.fromkeys([*shown, *names]) if name in names]
        st.session_state[_SHOWN] = ordered[-MOST_PANELS:] or shown

    st.pills(
        "Centralities",
        list(centralities()),
        selection_mode="multi",
        label_visibility="collapsed",
        **bound("seeds-centralities", shown, change),
    )
    return shown


def cover_options(state: Session) -> Covers:
    """The options behind a button, and the covers that belong to them."""
    with st.popover("Options", key="seeds-options-menu"), st.container(width=330, gap="xsmall"):
        options = option_widgets(declared(CoverOptions), key="seeds-options")
    covers: Covers | None = state.kept.get("covers")
    if covers is None or covers.options != options:
        covers = state.kept["covers"] = Covers(state.graph, options)
    return covers


def truth_toggle(graph: Graph) -> bool:
    if not len(graph.true_sets):
        return False
    if panels.has_shapes(graph):
        return st.toggle("Known groups as shapes", True, key="show-truth", persist_state="session")
    return st.toggle("Known groups beside", key="seeds-truth", persist_state="session")


def explanation() -> None:
    lines = (f"- **{x.name}**, {x.title}. {x.description}" for x in centralities().values())
    with st.popover("About", key="seeds-about"), st.container(width=520):
        st.markdown(
            "A node is a **seed** if no neighbour is more central. Each seed grows a community by "
            "personalised PageRank, and those that are much the same are merged. Choose up to "
            f"{MOST_PANELS} centralities to draw, and click a node to explore it.\n\n"
            + "\n".join(lines)
        )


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
        by_name.get(name) or Panel([], panels.title_of(name), status=waiting, pending=busy)
        for name in shown
    ] + finished[len(ready) :]
    draw(
        view,
        drawn,
        key="seeds",
        on_click=explore,
        height=_TWO_ROWS if len(drawn) > 3 else _ONE_ROW,
        file_name="-".join(["seeds", *shown]),
    )


def _centre(state: Session, first: Cover | None) -> int:
    """Where a graph too large to draw is seen from: a community of the first cover, or a node."""
    if panels.is_drawn_whole(state.graph) or first is None:
        return int(state.kept.get("seeds-centre", state.query[0]))

    def go_to(number: int | None) -> None:
        if number is not None:
            state.kept["seeds-centre"] = panels.seed_of(first, number - 1)
            state.kept["seeds-community"] = (first, number)

    if "seeds-centre" not in state.kept:
        go_to(panels.readable_community(first) + 1)
    with st.container(width=215):
        if picked := node_search(state.graph, key="seeds-find", placeholder="Go to a node"):
            state.kept["seeds-centre"] = picked[0]
            state.kept.pop("seeds-community", None)
    centre: int = state.kept["seeds-centre"]
    owner, number = state.kept.get("seeds-community", (None, None))
    if owner is not first:
        number = next((at + 1 for at in first.sets.holding(centre).tolist()), None)
    st.number_input(
        "Go to a community",
        1,
        len(first.sets),
        placeholder="Community",
        label_visibility="collapsed",
        width=150,
        **bound("seeds-community", number, go_to),
    )
    text.caption(
        f"Around node {state.graph.at.label(centre)}. The {len(first.sets):,} communities of "
        f"{first.centrality} are numbered from the largest."
    )
    return centre


def _scene(
    state: Session, ready: list[Cover], centre: int, truth: bool
) -> tuple[View, list[Panel]]:
    """Kept, since the page is redrawn at every step of the progress bar."""
    key = (ready, centre, truth)
    if state.kept.get("seeds-scene", (None,))[0] != key:
        view = panels.view_around(state.graph, ready, centre)
        state.kept["seeds-scene"] = key, (view, panels.cover_panels(view, ready, truth))
    scene: tuple[View, list[Panel]] = state.kept["seeds-scene"][1]
    return scene


def ranking(covers: Covers, shown: Sequence[str], busy: bool) -> None:
    found = dict(covers.found)
    table = tables.ranking(found.values()) if found else None
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown("**The centralities, ranked**", width="content")
        if busy:
            st.button("Stop", icon=":material/stop:", on_click=covers.stop)
            st.progress(covers.status.share, text.plain(covers.status.doing), width=340)
        elif len(found) < len(centralities()):
            st.button(f"Rank all {len(centralities())}", type="primary", on_click=covers.rank_all)
        if table is not None and not busy:
            st.space("stretch")
            _downloads(table, [found[name] for name in shown if name in found])
    if covers.status.problem:
        text.error(covers.status.problem)
    if table is not None:
        _ranking_table(table, shown)
    for name in shown:
        for note in found[name].notes if name in found else []:
            text.caption(f"{name}: {note}")


def _ranking_table(table: Any, shown: Sequence[str]) -> None:
    number = st.column_config.NumberColumn
    formats = {
        "centrality": st.column_config.TextColumn("Centrality", pinned=True),
        "mean_rank": number("Mean rank", format="%.1f", help="The mean place by the measures."),
        "seeds": number("Seeds", format="localized"),
        "communities": number("Communities", format="localized"),
        "seconds": number("Time", format="%.3f s", help="Triangles are counted once, for all."),
    }
    formats |= {
        name: number(measure.title, help=measure.help, format="%.3f")
        for name, measure in COVER_MEASURES.items()
    }
    styles = tables.emphasis(table, shown)
    named = table.assign(centrality=table["centrality"].map(panels.title_of))
    st.dataframe(
        named.style.apply(lambda _: styles, axis=None),
        hide_index=True,
        column_config=formats,
        height="content",
        key="seeds-ranking",
    )
    st.caption("Each measure's best value is bold, and the centralities drawn above are shaded.")


def _downloads(table: Any, shown: Sequence[Cover]) -> None:
    files = [("Ranking (CSV)", "ranking.csv", partial(tables.ranking_csv, table))]
    for found in shown:
        name = found.centrality
        files += [
            (f"Members of {name} (CSV)", f"{name}.csv", partial(tables.members_csv, found)),
            (f"Cover of {name} (JSON)", f"{name}.json", partial(tables.cover_json, found)),
        ]
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        for label, name, make in files:
            st.download_button(label, make, f"seeds-{name}", on_click="ignore", width="stretch")
