"""How much a file may ask of the machine before it is refused."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields

from lcd_core.errors import OptionError, ReadError

_ALWAYS_UNPACKED = 100 * 10**6
"""Up to this many bytes, a file may be packed as tightly as it likes."""
_ALWAYS_AFFORDED = 300 * 10**6
"""Any file may need this much memory."""
_MEMORY_A_BYTE = 20
_MOST_NODES = 2**31 - 1


class LimitError(ReadError):
    """A file that is past one of the `Limits`."""


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on what `load` reads. The variable LCD_LIMITS, as in `nodes=1e8,nesting=200`, sets
    them for a whole process.
    """

    file_bytes: int = 20 * 10**9
    unpacked_bytes: int = 20 * 10**9
    expansion: int = 100
    """How many times its own size a packed file may grow, once it is past 100 MB."""
    nodes: int = 50 * 10**6
    """The most nodes that a header may declare."""
    nesting: int = 100
    """The greatest depth of JSON, XML and GML."""
    edges: int = 10**10
    """The most edges that a file may list, with its repeats."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, bool) or not isinstance(value, int | float) or not value >= 1:
                raise OptionError(f"The limit {name} must be a number from 1 up, not {value!r}.")

    @classmethod
    def of(cls, given: Limits | Mapping[str, int] | None = None) -> Limits:
        """`given` itself, or the defaults as changed by LCD_LIMITS and then by a mapping."""
        if isinstance(given, Limits):
            return given
        if not isinstance(given, Mapping | None):
            raise OptionError("Give limits as in Limits(nodes=10**8) or {'nodes': 10**8}.")
        changes = cls.parse(filter(str.strip, os.environ.get("LCD_LIMITS", "").split(",")))
        changes.update(given or {})
        names = [field.name for field in fields(cls)]
        for name in changes:
            if name not in names:
                raise OptionError(f"There is no limit {name!r}. Use one of {', '.join(names)}.")
        return cls(**changes)

    @staticmethod
    def parse(settings: Iterable[str]) -> dict[str, int]:
        """Settings such as "nodes=1e8", as a mapping."""
        changes = {}
        for setting in settings:
            name, _, value = (part.strip() for part in setting.partition("="))
            try:
                changes[name] = int(float(value))
            except (ValueError, OverflowError):
                raise OptionError(f"Give the limit {name!r} a number, as in nodes=1e8.") from None
        return changes

    def check_file(self, size: int) -> None:
        if size > self.file_bytes:
            raise self._refusal("file_bytes", "The file is too large")

    def check_unpacked(self, size: int, packed_size: int) -> None:
        if size > self.unpacked_bytes:
            raise self._refusal("unpacked_bytes", "The file is too large when unpacked")
        if size > max(_ALWAYS_UNPACKED, self.expansion * packed_size):
            raise self._refusal("expansion", "The file unpacks to too many times its own size")

    def check_memory(self, needed: float, file_size: int) -> None:
        """A small file stays cheap, whatever it declares or unpacks to."""
        allowed = _MEMORY_A_BYTE * self.expansion * file_size
        if needed > max(allowed, _ALWAYS_AFFORDED * max(self.expansion / Limits.expansion, 1)):
            cause = (
                f"A file of {file_size:,} bytes asks for about {needed // 10**6:,.0f} MB of memory"
            )
            raise self._refusal("expansion", cause)

    def check_nodes(self, count: int) -> None:
        if count > self.nodes:
            raise self._refusal("nodes", f"The file declares {count:,} nodes")
        if count > _MOST_NODES:
            raise LimitError(f"The file declares {count:,} nodes, and {_MOST_NODES:,} is the most.")

    def check_edges(self, count: int) -> None:
        if count > self.edges:
            raise self._refusal("edges", f"The file lists {count:,} edges")

    def check_nesting(self, depth: int) -> None:
        if depth > self.nesting:
            raise self._refusal("nesting", "The file is nested too deeply")

    def _refusal(self, name: str, cause: str) -> LimitError:
        return LimitError(
            f"{cause}: the limit {name} is {getattr(self, name):,}. If you trust the file, "
            f"raise it with --limit {name}=N, Limits({name}=N) or LCD_LIMITS={name}=N."
        )
