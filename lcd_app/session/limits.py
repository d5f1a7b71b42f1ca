"""What the app takes on. The library and the command line go further."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lcd_core.errors import OptionError

UPLOAD_MEGABYTES = 2_000
"""Of one file. `maxUploadSize` in .streamlit/config.toml says the same to the browser."""
UPLOAD_NODES, UPLOAD_EDGES = 20_000_000, 100_000_000
PROJECT_MEGABYTES, RECORD_MEGABYTES = 4_000, 200
"""A project's graph, and the rest of it, when unpacked."""
GENERATED_NODES, GENERATED_EDGES = 1_000_000, 20_000_000
THINNED_EDGES = 20_000_000
"""A least weight makes a copy of the graph, so a larger one has no such control."""
LINKED_NODES = 200
"""For each of a link's `node`, `keep` and `drop`."""
KEPT_COMMUNITIES = 200
OPTIONS = {"max_size": 100_000, "max_work": 1_000_000_000}
"""The greatest values of the options that bound a method's work."""


def check_options(options: Mapping[str, Any]) -> None:
    for name, most in OPTIONS.items():
        if isinstance(value := options.get(name), int | float) and value > most:
            raise OptionError(
                f"In the app, {name} is at most {most:,}, not {value:,}. "
                "The library and the command line take more."
            )


def check_generated(n_nodes: float, n_edges: float) -> None:
    """Call it with the expected size, before anything is allocated."""
    for count, most, noun in (
        (n_nodes, GENERATED_NODES, "nodes"),
        (n_edges, GENERATED_EDGES, "edges"),
    ):
        if count > most:
            raise OptionError(
                f"The app generates at most {most:,} {noun}, and this asks for {count:,.0f}. "
                "For a larger graph, use lcd generate."
            )
