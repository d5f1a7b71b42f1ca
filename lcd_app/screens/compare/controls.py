"""A method and its options for each panel, and the choices that hold for all panels."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.compare.panels import VIEWS
from lcd_app.session.choices import FEWEST_PANELS, MOST_PANELS, choose, with_weights
from lcd_app.session.state import Session
from lcd_app.ui.canvas.component import save_buttons
from lcd_app.ui.widgets.binding import bound, bound_to
from lcd_app.ui.widgets.methods import method_select, options_menu
from lcd_app.ui.widgets.panel_grid import remove_button
from lcd_core.method import WEIGHTS
from lcd_core.methods.registry import get_method, methods


def panel_picker(state: Session, number: int) -> None:
    choice, key = state.panels[number], f"lcd-panel-{number}"

    def use_options(options: dict[str, object]) -> None:
        state.panels[number] = choose(choice.method, options)

    def use_method(method: str) -> None:
        state.panels[number] = with_weights(choose(method), WEIGHTS.name in choice.options)

    def remove() -> None:
        if len(state.panels) > max(FEWEST_PANELS, number):
            del state.panels[number]

    method_select(choice.method, use_method, key=f"{key}-method")
    options_menu(choice, use_options, key=key, weights=state.graph.weighted)
    if len(state.panels) > FEWEST_PANELS:
        remove_button(remove, key=key)


def board_controls(state: Session) -> None:
    st.segmented_control(
        "View",
        list(VIEWS),
        format_func=VIEWS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound("lcd-compare-view", chosen_view(state), partial(_use_view, state)),
    )
    if len(state.panels) < MOST_PANELS:
        st.button("Add a panel", icon=":material/add:", on_click=partial(_add_panel, state))
    if state.graph.weighted:
        st.button(
            "With and without weights",
            help="Set one method against itself: that of Explore, if it can use weights.",
            on_click=partial(_set_against_itself, state),
        )
    with st.popover("Appearance", key="lcd-compare-looks"), st.container(width=240, gap="xsmall"):
        if len(state.graph.true_sets):
            st.toggle("Known groups as shapes", **bound_to("show-truth", state.looks, "truth"))
        st.toggle("Outline the communities", **bound_to("show-outlines", state.looks, "outlines"))
        if state.graph.directed:
            st.toggle("Arrowheads", **bound_to("show-arrowheads", state.looks, "arrowheads"))
        save_buttons()


def chosen_view(state: Session) -> str:
    return state.compare_view if state.compare_view in VIEWS else next(iter(VIEWS))


def _use_view(state: Session, view: str) -> None:
    state.compare_view = "" if view == next(iter(VIEWS)) else view


def _add_panel(state: Session) -> None:
    shown = {choice.method for choice in state.panels}
    new = choose(next(name for name in methods() if name not in shown))
    state.panels = [*state.panels, new][:MOST_PANELS]


def _set_against_itself(state: Session) -> None:
    choices = [state.choice, *state.panels, *map(choose, methods())]
    choice = next(each for each in choices if get_method(each.method).weights != "none")
    state.panels = [with_weights(choice, False), with_weights(choice, True)]
