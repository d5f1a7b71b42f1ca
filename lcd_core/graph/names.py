"""Node names in natural order: numbers by value, then text.

Three stores share one interface, so that millions of names cost no Python objects until asked for.
"""

from __future__ import annotations

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, frozen

if TYPE_CHECKING:
    import pyarrow as pa

Name = Hashable

NUMBER_PATTERN = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_NUMBER = re.compile(NUMBER_PATTERN)
_CHUNK = 65_536


def natural_key(name: Name) -> tuple[Any, ...]:
    """Sort key of a name. Equal numbers, such as 7 and 007, go by length and then by spelling."""
    if isinstance(name, str):
        return (0, float(name), len(name), name) if _NUMBER.fullmatch(name) else (1, name)
    if isinstance(name, Real):
        return (0, name, 0, "")
    if isinstance(name, tuple):
        return (2, tuple(map(natural_key, name)))
    if isinstance(name, frozenset):
        return (3, tuple(sorted(map(natural_key, name))))
    return (4, str(name))


class Names(Sequence[Any]):
    """An immutable sequence of names in natural order. It compares equal to a list of them."""

    @abstractmethod
    def take(self, nodes: Nodes) -> list[Any]:
        """The names at these positions."""

    @abstractmethod
    def find(self, name: Name) -> int | None:
        """The position of this name, or of the name that is spelled like it (9 finds "9")."""

    @abstractmethod
    def as_text(self) -> pa.Array:
        """Every name as text, for searching and saving."""

    def place_of(self, name: Name) -> int:
        """Where this name stands, or would stand."""
        return bisect_left(self, natural_key(name), key=natural_key)

    def __getitem__(self, position: Any) -> Any:
        chosen = range(len(self))[position]
        if isinstance(chosen, range):
            return self.take(as_nodes(chosen))
        return self.take(as_nodes([chosen]))[0]

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), _CHUNK):
            yield from self.take(np.arange(start, min(start + _CHUNK, len(self)), dtype=np.int32))

    def __contains__(self, name: object) -> bool:
        position = self.find(name) if isinstance(name, Hashable) else None
        return position is not None and self[position] == name

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Names | list | tuple):
            return NotImplemented
        return len(self) == len(other) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 50 else f"{repr(self[:20])[:-1]}, ...]"


class IntegerNames(Names):
    """Text names that are all plain integers ("12", never "012"), held as sorted int64."""

    def __init__(self, values: Counts) -> None:
        self.values: Counts = frozen(values, np.int64)
        self._view = self.values.data  # Gives plain integers, which compare faster than NumPy's.

    def __reduce__(self) -> tuple[Any, ...]:
        return IntegerNames, (self.values,)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """For pickles of earlier releases."""
        IntegerNames.__init__(self, state["values"])

    def __len__(self) -> int:
        return len(self.values)

    def take(self, nodes: Nodes) -> list[Any]:
        return [f"{value}" for value in self.values.take(nodes).tolist()]

    def find(self, name: Name) -> int | None:
        text = str(name)
        try:
            position = bisect_left(self._view, int(text))
        except ValueError:
            return None
        is_there = position < len(self._view) and str(self._view[position]) == text
        return position if is_there else None

    def as_text(self) -> pa.Array:
        return self._text

    @cached_property
    def _text(self) -> pa.Array:
        import pyarrow as pa

        return pa.array(self.values).cast(pa.large_string())


class TextNames(Names):
    """Text names in an Arrow array that is sorted by `natural_key`."""

    def __init__(self, values: pa.Array) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def take(self, nodes: Nodes) -> list[Any]:
        names: list[Any] = self.values.take(nodes).to_numpy(zero_copy_only=False).tolist()
        return names

    def find(self, name: Name) -> int | None:
        text = str(name)
        position = bisect_left(
            self.values, natural_key(text), key=lambda item: natural_key(item.as_py())
        )
        return position if position < len(self) and self.values[position].as_py() == text else None

    def as_text(self) -> pa.Array:
        return self.values


class ObjectNames(Names):
    """The caller's own objects, sorted by `natural_key`."""

    def __init__(self, values: Sequence[Name]) -> None:
        self.values = list(values)
        self._positions = {name: position for position, name in enumerate(self.values)}

    def __len__(self) -> int:
        return len(self.values)

    def take(self, nodes: Nodes) -> list[Any]:
        return [self.values[node] for node in nodes.tolist()]

    def find(self, name: Name) -> int | None:
        position = self._positions.get(name)
        return self._by_spelling.get(str(name)) if position is None else position

    def as_text(self) -> pa.Array:
        return self._text

    @cached_property
    def _by_spelling(self) -> dict[str, int]:
        return {str(name): position for position, name in enumerate(self.values)}

    @cached_property
    def _text(self) -> pa.Array:
        import pyarrow as pa

        return pa.array(map(str, self.values), pa.large_string())
