"""`Graph`'s methods of earlier releases that take positions. They are now under `Graph.at`."""

import warnings
from collections.abc import Callable
from typing import Any


class ByPosition:
    """Completion does not offer these, and those that pass for taking a name give a warning."""

    @property
    def at(self) -> Any:
        raise NotImplementedError

    def _moved(self, name: str) -> Any:
        warnings.warn(
            f"Graph.{name} takes positions in graph.nodes, not names. "
            f"Use graph.node(name) for a name, or graph.at.{name} for a position.",
            DeprecationWarning,
            stacklevel=3,
        )
        return getattr(self.at, name)

    def adjacent(self, node: int) -> Any:
        return self._moved("adjacent")(node)

    def degree(self, node: int) -> Any:
        return self._moved("degree")(node)

    def degrees(self, nodes: Any) -> Any:
        return self._moved("degrees")(nodes)

    def label(self, node: int) -> Any:
        return self._moved("label")(node)

    def conductance(self, nodes: Any) -> Any:
        return self._moved("conductance")(nodes)

    def name_set(self, nodes: Any) -> Any:
        return self.at.name_set(nodes)

    def induced(self, nodes: Any) -> Any:
        return self.at.induced(nodes)

    def scratch(self) -> Any:
        return self.at.scratch()

    def fact(self, compute: Callable[..., Any]) -> Any:
        return self.at.fact(compute)

    def __dir__(self) -> list[str]:
        return [
            n for n in super().__dir__() if n[0] == "_" or n == "at" or n not in vars(ByPosition)
        ]
