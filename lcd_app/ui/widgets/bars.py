"""Tabs and switches that cost a click on the picture nothing. js/bars.js draws them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import streamlit as st

from lcd_app.ui.canvas.component import mount


class Tab(NamedTuple):
    title: str
    meaning: str
    show: Callable[[], object]
    n_items: int = 0


class Switch(NamedTuple):
    title: str
    meaning: str
    is_on: bool
    on_change: Callable[[bool], object]


def show_tabs(tabs: Sequence[Tab], *, key: str, on_open: Callable[[str], object]) -> None:
    """Only the open tab is worked out."""

    def choose(event: Mapping[str, Any]) -> None:
        st.session_state[f"{key}-open"] = event["title"]
        on_open(event["title"])

    wanted = st.session_state.get(f"{key}-open")
    opened = next((tab for tab in tabs if tab.title == wanted), tabs[0])
    st.session_state[f"{key}-open"] = opened.title
    titles = [{"title": tab.title, "meaning": tab.meaning, "count": tab.n_items} for tab in tabs]
    mount("tabs", key, {"tabs": titles, "open": opened.title}, choose)
    # A key for each tab, so that nothing of the last one lingers while this one is worked out.
    with st.container(gap="xsmall", key=f"{key}-{tabs.index(opened)}"):
        opened.show()


def show_switches(switches: Sequence[Switch], *, key: str) -> None:
    def flip(event: Mapping[str, Any]) -> None:
        for switch in switches:
            if switch.title == event["title"]:
                switch.on_change(bool(event["on"]))

    shown = [{"title": each.title, "meaning": each.meaning, "on": each.is_on} for each in switches]
    mount("switches", key, {"switches": shown}, flip)
