"""Local community detection: the communities of one node, without reading the whole graph."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lcd_core.compat import finder  # First, so that it sees the imports that follow.
from lcd_core.detection import detect
from lcd_core.errors import LcdError, NodeError, OptionError, ReadError
from lcd_core.graph import Graph
from lcd_core.graph.graph import Node
from lcd_core.result import Result
from lcd_core.version import __version__ as __version__

if TYPE_CHECKING:
    from lcd_core.batch import Batch, detect_many
    from lcd_core.evaluation import evaluate
    from lcd_core.generators.lfr import generate_lfr
    from lcd_core.insight.enrichment import describe
    from lcd_core.io import Limits, convert, load, load_communities, samples
    from lcd_core.methods.registry import methods
    from lcd_core.notebook import explore
    from lcd_core.seeding import Cover, centralities, cover, find_seeds

# Imported on first use, so that one query does not wait for pandas and the rest.
_ON_DEMAND = {
    "batch": ("Batch", "detect_many"),
    "evaluation": ("evaluate",),
    "generators.lfr": ("generate_lfr",),
    "insight.enrichment": ("describe",),
    "io": ("Limits", "convert", "load", "load_communities", "samples"),
    "notebook": ("explore",),
    "seeding": ("Cover", "centralities", "cover", "find_seeds"),
}

__all__ = [
    "Batch",
    "Cover",
    "Graph",
    "LcdError",
    "Limits",
    "Node",
    "NodeError",
    "OptionError",
    "ReadError",
    "Result",
    "centralities",
    "convert",
    "cover",
    "describe",
    "detect",
    "detect_many",
    "evaluate",
    "explore",
    "find_seeds",
    "generate_lfr",
    "load",
    "load_communities",
    "methods",
    "samples",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _on_demand(name: str) -> Any:
    for module, names in _ON_DEMAND.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    return finder.look_up(__name__, name)


if not TYPE_CHECKING:  # A type checker would take any misspelled name as good.
    __getattr__ = _on_demand
