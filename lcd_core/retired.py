"""Functions of earlier releases that the library no longer uses."""

from collections.abc import Iterable
from typing import Any

from lcd_core.errors import LcdError
from lcd_core.graph import Graph, known_sets


def check_graph(graph: object, caller: str) -> None:
    if not isinstance(graph, Graph):
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise LcdError(f"{caller} needs a Graph, not a {kind}. Call load on it first.")


def resolve_sets(graph: Graph, communities: Iterable[Iterable[Any]]) -> tuple[Any, list[str]]:
    return known_sets.resolve(graph, communities)[:2]
