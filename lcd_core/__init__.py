"""Local community detection: the communities of one node, without reading the whole graph."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lcd_core.compat import finder  # First, so that it sees the imports that follow.
from lcd_core.detection import detect
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.result import Result
from lcd_core.version import __version__ as __version__

if TYPE_CHECKING:
    from lcd_core.methods.registry import methods

# Imported on first use, so that one query does not wait for pandas and the rest.
_ON_DEMAND = {
    "detect_many": "batch",
    "load": "io",
    "load_communities": "io",
    "convert": "io",
    "samples": "io",
    "Limits": "io",
    "find_seeds": "seeding",
    "cover": "seeding",
    "centralities": "seeding",
    "evaluate": "evaluation",
    "generate_lfr": "generators.lfr",
}

__all__ = ["Graph", "LcdError", "Result", "detect", "methods", *_ON_DEMAND]


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        return finder.look_up(__name__, name)
    globals()[name] = getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
    return globals()[name]
