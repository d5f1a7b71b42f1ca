"""LFR graphs for a user of the app. No Streamlit."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping
from typing import Any

from lcd_core.errors import OptionError
from lcd_core.generators.lfr_files import write_communities, write_edges
from lcd_core.generators.lfr_settings import LfrSettings, checked_settings
from lcd_core.graph import Graph

MOST_EDGES = 20_000_000
"""A server has other users, and keeps a session's graph in memory."""
EDGES_FILE, TRUTH_FILE = "lfr.edges", "lfr.cmty"


def checked_for_app(given: Mapping[str, Any]) -> LfrSettings:
    settings = checked_settings(given)
    if max(settings.n * settings.average_degree / 2, settings.memberships) > MOST_EDGES:
        raise OptionError(
            f"The app generates up to {MOST_EDGES:,} edges or memberships. "
            "Lower n, or make the graph with lcd generate."
        )
    return settings


def zipped(graph: Graph) -> bytes:
    """The two files that `lcd generate` writes."""
    contents = io.BytesIO()
    with zipfile.ZipFile(contents, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, write in ((EDGES_FILE, write_edges), (TRUTH_FILE, write_communities)):
            text = io.BytesIO()
            write(graph, text)
            archive.writestr(name, text.getvalue())
    return contents.getvalue()
