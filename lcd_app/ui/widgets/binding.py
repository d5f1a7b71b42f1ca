"""Ties a widget to a value that lives elsewhere."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Keywords for a widget that shows `value`, and calls `on_change` with the user's new one."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}
