"""Choosing a method from the registry, and reading about it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from lcd_app.session.choices import Choice
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.options import edit_options
from lcd_core.method import Family, Method
from lcd_core.methods.registry import methods

_IN_FRONT = (Family.MAIN, Family.RECOMMENDED)
_registry = cache(methods)


def method_label(name: str) -> str:
    """A method's title as plain text, marked if it is the recommended one."""
    method = _registry()[name]
    return f"{method.title} ★ recommended" if method.family is Family.RECOMMENDED else method.title


def method_picker(current: str, on_change: Callable[[str], object]) -> None:
    """The papers' methods and the recommended one as buttons, and the baselines behind "More"."""

    def tied(names: list[str], key: str) -> dict[str, Any]:
        shown = current if current in names else None
        return bound(key, shown, lambda name: on_change(name or current))

    front = [name for name, method in _registry().items() if method.family in _IN_FRONT]
    st.segmented_control(
        "Method",
        front,
        format_func=_button_label,
        label_visibility="collapsed",
        wrap=True,
        **tied(front, "lcd-method"),
    )
    is_more = current not in front
    with st.popover(
        _button_label(current) if is_more else "More",
        type="primary" if is_more else "secondary",
        key="lcd-more-methods",
    ):
        for family in Family:
            names = [name for name, method in _registry().items() if method.family is family]
            if names and family not in _IN_FRONT:
                st.pills(
                    text.plain(family.value),
                    names,
                    format_func=_button_label,
                    width=380,
                    **tied(names, f"lcd-method-{family.name}"),
                )


def method_select(current: str, on_change: Callable[[str], object], *, key: str) -> None:
    """Every method in one list, for where there is little room."""
    st.selectbox(
        "Method",
        list(_registry()),
        format_func=method_label,
        label_visibility="collapsed",
        **bound(key, current, on_change),
    )


def options_menu(
    choice: Choice, on_change: Callable[[dict[str, Any]], object], *, key: str
) -> None:
    """The method's help and its options, behind one button that counts the changed ones."""
    method = _registry()[choice.method]
    label = f"Options :blue-badge[{len(choice.options)}]" if choice.options else "Options"
    with st.popover(label, key=f"{key}-options"), st.container(width=330, gap="xsmall"):
        text.caption(f"{method.description} {method.when}")
        edit_options(method.options, choice.options, on_change, key=f"{key}-{method.name}")


def method_help(method: Method) -> None:
    takes = "one node, or several with shift-click" if method.takes_several else "one node"
    st.markdown(
        f"**{text.plain(method.title)}.** {text.plain(method.description)}\n\n"
        f"**When to use it.** {text.plain(method.when)}\n\n"
        f"**Query.** It takes {takes}."
    )
    text.caption(method.citation)


def _button_label(name: str) -> str:
    method = _registry()[name]
    badge = " :green-badge[recommended]" if method.family is Family.RECOMMENDED else ""
    return text.plain(method.title) + badge
