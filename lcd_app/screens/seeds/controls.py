"""The Seeds page's controls: the centralities that are drawn, and how covers grow."""

from __future__ import annotations

import streamlit as st

from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.covers import Covers
from lcd_app.session.state import Session
from lcd_app.ui.widgets.binding import bound, bound_to
from lcd_app.ui.widgets.options import option_widgets
from lcd_app.ui.widgets.panel_grid import remove_button
from lcd_core.method import WEIGHTS
from lcd_core.options import declared
from lcd_core.seeding import centralities
from lcd_core.seeding.growth import CoverOptions

MOST_PANELS = 4
_FIRST_SHOWN = ("coredj", "ce")


def shown_centralities() -> list[str]:
    """One for each panel. The pickers change this list in place."""
    shown: list[str] = st.session_state.setdefault("seeds-shown", list(_FIRST_SHOWN))
    return shown


def centrality_picker(number: int) -> None:
    shown, key = shown_centralities(), f"seeds-panel-{number}"

    def choose(name: str) -> None:
        if name in shown:
            shown[shown.index(name)] = shown[number]
        shown[number] = name

    def remove() -> None:
        if len(shown) > max(1, number):
            del shown[number]

    st.selectbox(
        "Centrality",
        list(centralities()),
        format_func=panels.title_with_symbol,
        label_visibility="collapsed",
        **bound(f"{key}-centrality", shown[number], choose),
    )
    if len(shown) > 1:
        remove_button(remove, key=key)


def add_panel_button() -> None:
    shown = shown_centralities()

    def add() -> None:
        shown.append(next(name for name in centralities() if name not in shown))
        del shown[:-MOST_PANELS]

    limit = f"There is room for {MOST_PANELS}. After that the first gives way."
    st.button("Add a panel", icon=":material/add:", help=limit, on_click=add)


def cover_options(state: Session) -> Covers:
    """The options behind a button, the switch for weights, and the covers that belong to them."""
    with st.popover("Options", key="seeds-options-menu"), st.container(width=330, gap="xsmall"):
        options = dict(option_widgets(declared(CoverOptions), key="seeds-options"))
    if state.graph.weighted:
        st.toggle(
            "Weights",
            help="Let heavier edges count for more as communities grow, and in those centralities "
            "that add up edges. This is an extension, and not in the paper.",
            **bound("seeds-weights", state.weights, state.use_weights),
        )
        if state.weights:
            options[WEIGHTS.name] = True
    covers: Covers | None = state.derived.get("covers")
    if covers is None or covers.options != options:
        covers = state.derived["covers"] = Covers(state.graph, options)
    return covers


def truth_toggle(state: Session) -> bool:
    if not len(state.graph.true_sets):
        return False
    if panels.has_shapes(state.graph):
        return st.toggle("Known groups as shapes", **bound_to("show-truth", state.looks, "truth"))
    return st.toggle("Known groups beside", key="seeds-truth", persist_state="session")


def explanation() -> None:
    lines = (
        f"- **{each.title}** [{each.name}]. {each.description}" for each in centralities().values()
    )
    with st.popover("About", key="seeds-about"), st.container(width=520):
        st.markdown(
            "A node is a **seed** if no neighbour is more central. Each seed grows a community by "
            "personalised PageRank, and those that are much the same are merged. Each panel "
            "shows one centrality. Click a node to explore it.\n\n" + "\n".join(lines)
        )
