"""LFR graphs for a user of the app. No Streamlit."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping
from typing import Any

from lcd_app.session import limits
from lcd_app.session.state import Session
from lcd_core.generators.lfr_files import write_communities, write_edges
from lcd_core.generators.lfr_settings import LfrSettings, checked_settings, parsed_settings
from lcd_core.graph import Graph

EDGES_FILE, TRUTH_FILE = "lfr.edges", "lfr.cmty"


def checked_for_app(given: Mapping[str, Any]) -> LfrSettings:
    """The size comes first, since checking the rest takes memory in proportion to it."""
    settings = parsed_settings(given)
    # A membership takes about as much memory as an edge.
    limits.check_generated(settings.n, max(settings.expected_edges, settings.memberships))
    return checked_settings(given)


def use_generated(state: Session, graph: Graph) -> None:
    state.use_generated(graph, EDGES_FILE, {"truth": TRUTH_FILE})


def zipped(graph: Graph) -> bytes:
    """The two files that `lcd generate` writes."""
    contents = io.BytesIO()
    with zipfile.ZipFile(contents, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, write in ((EDGES_FILE, write_edges), (TRUTH_FILE, write_communities)):
            text = io.BytesIO()
            write(graph, text)
            archive.writestr(name, text.getvalue())
    return contents.getvalue()
