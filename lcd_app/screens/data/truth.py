"""The user's choice of ground truth for the present graph."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lcd_app.session.state import Session
from lcd_app.session.uploads import File, Truth, new_reading


def present_truth(state: Session) -> Truth:
    origin = state.source.origin
    return origin if isinstance(origin, Truth) else Truth(state.source)


def use_truth(state: Session, given: File | str | None, overrides: Mapping[str, Any]) -> None:
    """Other users of a shared graph keep their own truth. A failure changes nothing."""
    plain = present_truth(state).plain
    if not isinstance(given, File) and given not in plain.graph.attributes:
        state.use(plain)  # Any other text would be tried as a path.
        return
    truth = Truth(plain, given, overrides, new_reading(overrides))
    graph = truth.read(truth.reading)
    name = given.name if isinstance(given, File) else given
    options = {**plain.load_options, "truth": name, **overrides}
    state.use(replace(plain, graph=graph, load_options=options, origin=truth))
