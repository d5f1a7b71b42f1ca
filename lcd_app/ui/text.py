"""Users' text stays text. Streamlit reads Markdown in messages, captions, labels and help."""

from __future__ import annotations

import html
import re

import streamlit as st

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit also finds links, emoji and arrows in escaped text. An empty directive breaks them up.
_SPOTTED = re.compile(r"(?<=:)(?=\S)|(?=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
_BREAK = ":red[]"


def plain(text: object) -> str:
    """Markdown that shows exactly this text, on one line."""
    pieces = _SPOTTED.split(" ".join(str(text).split()))
    return _BREAK.join(_PUNCTUATION.sub(_as_entity, piece) for piece in pieces)


def _as_entity(sign: re.Match[str]) -> str:
    return sign[0] if sign[0] in ",'\"?%/" else "&#58;" if sign[0] == ":" else f"\\{sign[0]}"


def for_chart(text: object) -> str:
    """Text for plotly, which reads some HTML. Pass it as data, never inside a hover template."""
    return html.escape(str(text), quote=False)


def error(message: object) -> None:
    st.error(plain(message), icon=":material/error:")


def warning(message: object) -> None:
    st.warning(plain(message), icon=":material/warning:")


def note(message: object) -> None:
    st.info(plain(message), icon=":material/info:")


def caption(message: object) -> None:
    st.caption(plain(message))
