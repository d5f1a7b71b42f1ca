"""A widget for each declared option."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_core.errors import OptionError
from lcd_core.options import Option, as_text

_MOST_BUTTONS = 6
_LONGEST_SLIDER = 10


def option_widgets(declared: Mapping[str, Option], *, key: str) -> dict[str, Any]:
    """Widgets that remember their values. Returns those that differ from the defaults."""
    values: dict[str, Any] = st.session_state.setdefault(key, {})
    edit_options(declared, values, partial(st.session_state.__setitem__, key), key=key)
    return values


def edit_options(
    declared: Mapping[str, Option],
    values: Mapping[str, Any],
    on_change: Callable[[dict[str, Any]], object],
    *,
    key: str,
) -> None:
    """Widgets for `values` that are kept elsewhere. A value out of range is refused in words."""

    def change(option: Option, typed: Any) -> None:
        try:
            value = option.default if typed == "" else option.parse(typed)
        except OptionError as error:
            st.session_state[f"{key}-{option.name}-refusal"] = str(error)
            return
        changed = {**values, option.name: value}
        on_change({name: new for name, new in changed.items() if new != declared[name].default})

    def reset() -> None:
        on_change({})

    for name, option in declared.items():
        _widget(option, values.get(name, option.default), partial(change, option), f"{key}-{name}")
        if refusal := st.session_state.pop(f"{key}-{name}-refusal", None):
            text.error(refusal)
    if not declared:
        st.caption("Nothing to set.")
    elif values:
        st.button("Reset to defaults", key=f"{key}-reset", on_click=reset)


def _widget(option: Option, value: Any, change: Callable[[Any], None], key: str) -> None:
    label, explained = text.plain(option.name), text.plain(option.help)
    if option.kind == "bool":
        st.toggle(label, help=explained, **bound(key, value, change))
    elif option.kind == "choice":
        words, tied = list(map(as_text, option.choices)), bound(key, as_text(value), change)
        if len(words) <= _MOST_BUTTONS:
            st.segmented_control(label, words, required=True, help=explained, **tied)
        else:
            st.selectbox(label, words, help=explained, **tied)
    elif ends := _slider_ends(option, value):
        kind = int if option.kind == "int" else float
        st.slider(label, *map(kind, ends), help=explained, **bound(key, kind(value), change))
    else:
        st.text_input(
            label,
            help=f"{explained} {text.plain(f'Give {option.allowed}.')}",
            placeholder=as_text(option.default),
            **bound(key, as_text(value), change),
        )


def _slider_ends(option: Option, value: Any) -> tuple[float, float] | None:
    """A slider suits a short closed range, if its steps of 0.01 can show the value."""
    if option.low is None or option.high is None or option.exclusive or option.choices:
        return None
    is_coarse = all(round(each, 2) == each for each in (option.low, option.default, value))
    is_short = option.high - option.low <= _LONGEST_SLIDER
    return (option.low, option.high) if is_coarse and is_short else None
