"""Choosing a method from the registry, and reading about it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache
from typing import Any

import streamlit as st

from lcd_app.session.choices import Choice
from lcd_app.session.state import OF_ONE_QUERY, Session, session
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.options import edit_options
from lcd_core.method import WEIGHTS, Family, Method
from lcd_core.methods.registry import methods

_IN_FRONT = (Family.MAIN, Family.RECOMMENDED)
_registry = cache(methods)


def method_label(name: str) -> str:
    """A method's title as plain text, with what sets it apart."""
    method = _registry()[name]
    if method.family is Family.RECOMMENDED:
        return f"{method.title} ★ recommended"
    return f"{method.title} ({', '.join(marks)})" if (marks := _marks(method)) else method.title


def method_picker(current: str, on_change: Callable[[str], object]) -> None:
    """The papers' methods and the recommended one as buttons, and the baselines behind "More"."""

    def tied(names: list[str], key: str) -> dict[str, Any]:
        shown = current if current in names else None
        return bound(key, shown, lambda name: on_change(name or current))

    labels = {name: _button_label(name) for name in _registry()}
    # The toolbar has no room for badges. There the switch tells of the chosen method.
    short = {name: _button_label(name, marked=False) for name in _registry()}
    front = [name for name, method in _registry().items() if method.family in _IN_FRONT]
    st.segmented_control(
        "Method",
        front,
        format_func=short.__getitem__,
        label_visibility="collapsed",
        wrap=True,
        **tied(front, "lcd-method"),
    )
    is_more = current not in front
    with st.popover(
        short[current] if is_more else "More",
        type="primary" if is_more else "secondary",
        key="lcd-more-methods",
    ):
        for family in Family:
            names = [name for name, method in _registry().items() if method.family is family]
            if names and family not in _IN_FRONT:
                st.pills(
                    text.plain(family.value),
                    names,
                    format_func=labels.__getitem__,
                    width=380,
                    **tied(names, f"lcd-method-{family.name}"),
                )


def method_controls(state: Session) -> None:
    """Explore's method, its options, and on a weighted graph the switch."""

    def change(options: dict[str, Any]) -> None:
        # These have their controls by the picture, which changes them without rerunning this row.
        present = {k: value for k, value in state.choice.options.items() if k in OF_ONE_QUERY}
        others = {k: value for k, value in options.items() if k not in OF_ONE_QUERY}
        state.use_method(state.choice.method, others | present)

    method_picker(state.choice.method, state.use_method)
    options_menu(state.choice, change, key="explore", left_out=OF_ONE_QUERY)
    if state.graph.weighted:
        weights_switch(state.choice, change, key="lcd-weights")


def method_select(current: str, on_change: Callable[[str], object], *, key: str) -> None:
    """Every method in one list, for where there is little room."""
    labels = {name: method_label(name) for name in _registry()}
    st.selectbox(
        "Method",
        list(labels),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        **bound(key, current, on_change),
    )


def options_menu(
    choice: Choice,
    on_change: Callable[[dict[str, Any]], object],
    *,
    key: str,
    weights: bool = False,
    left_out: Collection[str] = (),
) -> None:
    """The method's help and its options, behind one button that counts the changed ones.

    With `weights` it has the switch too, for a page that has no other place for it.
    """
    method = _registry()[choice.method]
    offered = {name: option for name, option in method.options.items() if name not in left_out}
    changed = choice.options.keys() & {*offered, *([WEIGHTS.name] if weights else [])}
    label = f"Options :blue-badge[{len(changed)}]" if changed else "Options"
    with st.popover(label, key=f"{key}-options"), st.container(width=330, gap="xsmall"):
        text.caption(" ".join([method.description, method.when, *_caveats(method)]))
        if weights:
            weights_switch(choice, on_change, key=f"{key}-weights")
        edit_options(
            offered,
            choice.options,
            on_change,
            key=f"{key}-{method.name}",
            method=method.name,
        )


def weights_switch(
    choice: Choice, on_change: Callable[[dict[str, Any]], object], *, key: str
) -> None:
    """For a weighted graph. It stays on through a method that ignores it, which its label says."""
    method, is_on = _registry()[choice.method], WEIGHTS.name in choice.options
    st.toggle(
        "Weights :gray-badge[not used]" if is_on and method.weights == "none" else "Weights",
        help=text.plain(f"Let heavier edges count for more. {_about_weights(method)}"),
        **bound(key, is_on, lambda used: on_change({**choice.options, WEIGHTS.name: used})),
    )


def method_help(method: Method) -> None:
    takes = "one node, or several with shift-click" if method.takes_several else "one node"
    st.markdown(
        f"**{text.plain(method.title)}.** {text.plain(method.description)}\n\n"
        f"**When to use it.** {text.plain(method.when)}\n\n"
        f"**Query.** It takes {takes}."
    )
    if caveats := _caveats(method):
        st.markdown(text.plain(" ".join(caveats)))
    text.caption(method.citation)


def _caveats(method: Method) -> list[str]:
    caveats = [] if method.local else ["It is not local: it works through the whole graph."]
    return [*caveats, _about_weights(method)] if session().graph.weighted else caveats


def _about_weights(method: Method) -> str:
    return {
        "none": f"{method.title} has no weighted form, and ignores the weights.",
        "extension": f"The weighted form of {method.title} is an extension, and not in its paper.",
        "native": f"{method.title} is made for weights.",
    }[method.weights]


def _marks(method: Method) -> list[str]:
    """What a picker says beside a title. Weights are spoken of only where the graph has them."""
    marks = [] if method.local else ["not local"]
    if method.weights == "none" and session().graph.weighted:
        marks.append("no weights")
    return marks


def _button_label(name: str, marked: bool = True) -> str:
    method = _registry()[name]
    badges = [f":gray-badge[{mark}]" for mark in _marks(method) if marked]
    if method.family is Family.RECOMMENDED:
        badges.insert(0, ":green-badge[recommended]")
    return " ".join([text.plain(method.title), *badges])
