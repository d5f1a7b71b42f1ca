"""A widget for each declared option."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.session import limits
from lcd_app.session.option_words import label_for
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_core.errors import OptionError
from lcd_core.options import Option, as_text

_MOST_BUTTONS = 6
_LONGEST_SLIDER = 10


def option_widgets(
    declared: Mapping[str, Option], *, key: str, method: str | None = None
) -> dict[str, Any]:
    """Widgets that remember their values. Returns those that differ from the defaults."""
    values: dict[str, Any] = st.session_state.setdefault(key, {})
    edit_options(
        declared, values, partial(st.session_state.__setitem__, key), key=key, method=method
    )
    return values


def edit_options(
    declared: Mapping[str, Option],
    values: Mapping[str, Any],
    on_change: Callable[[dict[str, Any]], object],
    *,
    key: str,
    method: str | None = None,
) -> None:
    """Widgets for `values` that are kept elsewhere. A value out of range is refused in words."""

    def change(option: Option, typed: Any) -> None:
        try:
            value = option.default if typed == "" else option.parse(typed)
            limits.check_options({option.name: value})
        except OptionError as error:
            st.session_state[f"{key}-{option.name}-refusal"] = str(error)
            return
        others = {name: old for name, old in values.items() if name != option.name}
        on_change(others if value == option.default else {**others, option.name: value})

    def reset() -> None:
        on_change({name: value for name, value in values.items() if name not in declared})

    for name, option in declared.items():
        label, value = label_for(option, method), values.get(name, option.default)
        _widget(option, text.plain(label), value, partial(change, option), f"{key}-{name}")
        if refusal := st.session_state.pop(f"{key}-{name}-refusal", None):
            text.error(refusal)
    if not declared:
        st.caption("Nothing to set.")
    elif values.keys() & declared.keys():
        st.button("Reset to defaults", key=f"{key}-reset", on_click=reset)


def _widget(
    option: Option, label: str, value: Any, change: Callable[[Any], None], key: str
) -> None:
    explained = text.plain(option.help)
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
