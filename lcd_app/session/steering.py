"""The nodes that a user has ruled in and out of one query's community."""

from __future__ import annotations

from dataclasses import dataclass

from lcd_core.arrays import Nodes, as_nodes


@dataclass(frozen=True)
class Steering:
    """Each ruling is a node and whether it belongs. A later one wins, and None takes one back."""

    rulings: tuple[tuple[int, bool | None], ...] = ()

    def __bool__(self) -> bool:
        return any(belongs is not None for belongs in dict(self.rulings).values())

    @property
    def keep(self) -> Nodes:
        return self._ruled(True)

    @property
    def drop(self) -> Nodes:
        return self._ruled(False)

    def ruling(self, node: int) -> bool | None:
        return dict(self.rulings).get(node)

    def with_ruling(self, node: int, belongs: bool | None) -> Steering:
        return self if self.ruling(node) is belongs else Steering((*self.rulings, (node, belongs)))

    def undone(self) -> Steering:
        return Steering(self.rulings[:-1])

    def _ruled(self, belongs: bool) -> Nodes:
        return as_nodes(sorted(node for node, to in dict(self.rulings).items() if to is belongs))


UNSTEERED = Steering()
