"""What the greedy methods share: their bounds, and the call that runs a growth kernel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.graph.scratch import ScratchArray
from lcd_core.kernels.frontier import Grown, Outcome, memory_words
from lcd_core.options import integer

NO_EDGE = "The query has no edge, so it is its own community."


def max_size_option(default: int = 10_000, counting: str = "members of a community") -> Any:
    return integer(default, f"Stop at this many {counting}.", low=2, high=10_000_000)


def max_work_option() -> Any:
    return integer(
        100_000_000,
        "Stop after looking at this many edges and nodes, to keep the wait short.",
        low=1,
        high=10_000_000_000,
    )


@dataclass(frozen=True)
class Bounds:
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def grow(
    graph: Graph, kernel: Callable[..., Grown], start: Nodes, bounds: Any, *arguments: Any
) -> Outcome:
    """Run a growth kernel from `start`, within `bounds.max_size` and `bounds.max_work`."""
    with ScratchArray(*graph.at.fact(frontier_pool)) as memory:
        grown = kernel(
            graph.indptr, graph.indices, memory, start, bounds.max_size, bounds.max_work, *arguments
        )
    return Outcome(*grown)


def frontier_pool(graph: Graph) -> tuple[list[Nodes], int]:
    """A `ScratchArray`'s arguments: the free arrays that frontiers live in, and their length."""
    return [], memory_words(graph.n_nodes)


def limit_note(bounds: Any, what: str = "The growth was cut short") -> str:
    return (
        f"{what} by the limit of {bounds.max_size:,} nodes or {bounds.max_work:,} steps of work. "
        "Raise max_size or max_work to go further."
    )
