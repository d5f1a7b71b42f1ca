"""What the Data page's controls ask for. It is done in the page's next run, under a spinner."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from lcd_app.screens.data.truth import present_truth, use_truth
from lcd_app.session.state import Session
from lcd_app.session.uploads import File, Upload, forget_failure, use_upload
from lcd_core.errors import LcdError

_KEY = "lcd-data-action"


def ask_to_open(upload: Upload) -> None:
    st.session_state[_KEY] = partial(_open, upload=upload)


def ask_for_truth(origin: File | str | None, layout: str | None = None) -> None:
    st.session_state[_KEY] = partial(use_truth, origin=origin, layout=layout)


def ask_to_dismiss() -> None:
    st.session_state[_KEY] = forget_failure


def carry_out(state: Session) -> str | None:
    """Do what was asked, if anything, and return what went wrong."""
    action: Callable[[Session], None] | None = st.session_state.pop(_KEY, None)
    if action is not None:
        try:
            with st.spinner("Reading", show_time=True):
                action(state)
        except LcdError as error:
            return str(error)
    return None


def _open(state: Session, upload: Upload) -> None:
    """The same files, read another way, keep the truth that the user gave them."""
    truth = present_truth(state)
    is_same = upload.names is state.graph.nodes
    with suppress(LcdError):  # The upload keeps its error, which is shown until it is mended.
        use_upload(state, upload)
    if is_same and truth.origin is not None and state.source is not truth.result:
        use_truth(state, truth.origin, truth.layout)
