"""What the Data page's controls ask for. It is done in the page's next run, under a spinner."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from lcd_app.session.state import Session
from lcd_app.session.uploads import (
    File,
    Truth,
    Upload,
    forget_failure,
    open_files,
    present_truth,
    present_upload,
    shown_upload,
    use_truth,
    use_upload,
)
from lcd_core.errors import LcdError

_KEY = "lcd-data-action"


def ask_to_open(files: list[File]) -> None:
    st.session_state[_KEY] = partial(_open, files=files)


def ask_to_read(wanted: Upload | Truth) -> None:
    """The same files, or the same ground truth, with other overrides."""
    if isinstance(wanted, Truth):
        st.session_state[_KEY] = partial(use_truth, given=wanted.given, overrides=wanted.overrides)
    else:
        st.session_state[_KEY] = partial(_read_again, upload=wanted)


def ask_for_truth(given: File | str | None) -> None:
    st.session_state[_KEY] = partial(use_truth, given=given, overrides={})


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


def _open(state: Session, files: list[File]) -> None:
    forget_failure(state)
    try:
        open_files(state, files)
    except LcdError as error:
        failed = shown_upload(state)
        if failed is None or failed.error != str(error):  # An upload shows its own error.
            raise


def _read_again(state: Session, upload: Upload) -> None:
    """The same files keep the truth that the user gave them."""
    truth, present = present_truth(state), present_upload(state)
    try:
        use_upload(state, upload)
    except LcdError:  # The upload keeps its error, which is shown until it is mended.
        return
    if present is not None and present.files is upload.files and truth.given is not None:
        use_truth(state, truth.given, truth.overrides)
