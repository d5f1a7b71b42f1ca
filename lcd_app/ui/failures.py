"""An error that no page foresaw: a plain message, and a way back that loses no work."""

from __future__ import annotations

from uuid import uuid4

import streamlit as st

from lcd_app.session.state import KEY, session
from lcd_app.ui import text
from lcd_core.errors import LcdError


def show(error: Exception) -> bool:
    """In place of the traceback, which Streamlit has written to the terminal."""
    name = f"lcd-failure-{uuid4().hex}"
    with st.container(key=name, gap="xsmall"):
        if isinstance(error, LcdError):
            text.error(error)
        else:
            text.error("Something went wrong here. Your graph and your kept communities are safe.")
            text.caption(f"The terminal has the details. {type(error).__name__}: {error}"[:300])
        st.button("Start this view afresh", type="primary", key=f"{name}-back", on_click=_go_back)
    return True


def _go_back() -> None:
    if KEY in st.session_state:
        session().start_view_afresh()
    else:
        st.query_params.clear()
    for key in st.session_state.keys() - {KEY}:
        del st.session_state[key]
    st.rerun(scope="app")
