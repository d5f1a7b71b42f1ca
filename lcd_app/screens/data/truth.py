"""The user's choice of ground truth for the present graph."""

from __future__ import annotations

from dataclasses import dataclass, replace

import streamlit as st

from lcd_app.session import sources
from lcd_app.session.sources import Source
from lcd_app.session.state import Session
from lcd_app.session.uploads import File
from lcd_core.io.loading import read
from lcd_core.io.reading import Overrides, Reading

_KEY = "lcd-data-truth"


@dataclass(frozen=True)
class Truth:
    """`origin` is a file, an attribute's title, or None for what came with the graph."""

    plain: Source
    result: Source
    origin: File | str | None = None
    layout: str | None = None


def present_truth(state: Session) -> Truth:
    kept: Truth | None = st.session_state.get(_KEY)
    if kept is not None and kept.result is state.source:
        return kept
    return Truth(state.source, state.source)


def use_truth(state: Session, origin: File | str | None, layout: str | None = None) -> None:
    """Other users of a shared graph keep their own truth. A failure changes nothing."""
    plain = result = present_truth(state).plain
    reading = Reading(Overrides(truth_layout=layout))
    if isinstance(origin, File):
        graph = read(plain.graph, reading, truth=origin.open())
        options = {"truth": origin.name} | ({"truth_layout": layout} if layout else {})
        result = replace(plain, graph=graph, load_options={**plain.load_options, **options})
    elif origin in plain.graph.attributes:  # Anything else would be tried as a path.
        graph = read(plain.graph, reading, truth=origin)
        result = replace(plain, graph=graph, load_options={**plain.load_options, "truth": origin})
    else:
        origin = None
    if result.name == sources.UPLOAD:
        state.upload = result
    state.use(result)
    st.session_state[_KEY] = Truth(plain, result, origin, reading.truth_layout)
