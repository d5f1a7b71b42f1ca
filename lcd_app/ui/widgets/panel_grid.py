"""Linked panels that each carry their own picker."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

PANEL_HEIGHT = "var(--lcd-grid-height)"
"""The height to give the board that is drawn in a `panel_grid`."""


def panel_grid(
    page: str, panels: int, pickers: int, picker: Callable[[int], object]
) -> DeltaGenerator:
    """A container to draw a board in. `picker(number)` fills the corner of that panel.

    The board is one component, so the pickers lie over it in a grid of the same shape.
    """
    st.html(_styles())
    grid = st.container(key=f"lcd-grid-{page}", gap=None)
    with grid, st.container(key=f"lcd-pickers-{panels}"):
        for number in range(pickers):
            with st.container(
                horizontal=True, wrap=False, gap="xxsmall", vertical_alignment="center"
            ):
                picker(number)
    return grid


def remove_button(remove: Callable[[], None], *, key: str) -> None:
    st.button(
        "",
        key=f"{key}-remove",
        icon=":material/close:",
        help="Remove this panel",
        type="tertiary",
        on_click=remove,
    )


@cache
def _styles() -> str:
    return f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}</style>"
