"""A method and its options for each panel."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.session.choices import FEWEST_PANELS, MOST_PANELS, choose
from lcd_app.session.state import Session
from lcd_app.ui.widgets.methods import method_select, options_menu
from lcd_core.methods.registry import methods


def panel_controls(state: Session) -> None:
    def change(number: int, method: str, options: dict[str, object] | None = None) -> None:
        state.panels[number] = choose(method, options)

    def remove(number: int) -> None:
        if len(state.panels) > FEWEST_PANELS:
            del state.panels[number]

    with st.container(horizontal=True, key="lcd-panel-controls"):
        for number, choice in enumerate(state.panels):
            key = f"lcd-panel-{number}"
            with st.container(
                horizontal=True, wrap=False, gap="xxsmall", vertical_alignment="center"
            ):
                method_select(choice.method, partial(change, number), key=f"{key}-method")
                options_menu(choice, partial(change, number, choice.method), key=key)
                st.button(
                    "",
                    key=f"{key}-remove",
                    icon=":material/close:",
                    help="Remove this panel",
                    type="tertiary",
                    disabled=len(state.panels) <= FEWEST_PANELS,
                    on_click=remove,
                    args=(number,),
                )


def add_panel_button(state: Session) -> None:
    def add() -> None:
        shown = {choice.method for choice in state.panels}
        new = choose(next(name for name in methods() if name not in shown))
        state.panels = [*state.panels, new][:MOST_PANELS]

    is_full = len(state.panels) >= MOST_PANELS
    st.button("Add a panel", icon=":material/add:", on_click=add, disabled=is_full)
