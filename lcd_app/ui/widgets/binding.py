"""Ties a widget to a value that lives elsewhere, so that the widget holds no copy of its own."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.session.state import session
from lcd_core.errors import LcdError


def bound(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Keywords for a widget that shows `value`, and calls `on_change` with the user's new one."""
    # Set on every run, changed or not: only then is the browser told, and it forgets a widget's
    # value between pages, and remembers a choice by a label that may since have changed.
    st.session_state[key] = value
    return {"key": key, "on_change": partial(_tell, key, on_change)}


def bound_to(key: str, owner: object, attribute: str) -> dict[str, Any]:
    """`bound` for a plain field, as in `bound_to("outlines", state.looks, "outlines")`."""
    return bound(key, getattr(owner, attribute), partial(setattr, owner, attribute))


def _tell(key: str, on_change: Callable[[Any], object]) -> None:
    """A refused value is said at the top of the page, and the widget shows the old one again."""
    try:
        on_change(st.session_state[key])
    except LcdError as error:
        session().problems.append(str(error))
        st.rerun(scope="app")
