"""What the caller asks of a reader, and what the reader found."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.io.limits import Limits

FORMATS = {
    "edges": "edge list",
    "adjacency-list": "adjacency list",
    "matrix": "adjacency matrix",
    "sif": "SIF",
    "matrix-market": "Matrix Market",
    "pajek": "Pajek",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "xgmml": "XGMML",
    "json": "JSON",
}
TRUTH_LAYOUTS = {
    "lines": "one community a line",
    "named-lines": "a community's name and then its members on each line",
    "table": "a node and then its communities on each line",
}
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}

Column = str | int
"""A column's title, or its number counted from 1."""
Progress = Callable[[str, float], None]
"""Called with the name of the present step and the share of it that is done."""


@dataclass(kw_only=True)
class Overrides:
    """The reader's keywords of `load`. None leaves the choice to the reader."""

    format: str | None = None
    part: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    columns: Sequence[Column] | None = None
    weight: Column | None = None
    min_weight: float | None = None
    truth_layout: str | None = None

    def __post_init__(self) -> None:
        if self.truth_layout is not None and self.truth_layout not in list(TRUTH_LAYOUTS):
            raise OptionError(
                f"There is no layout {self.truth_layout!r}. Use one of {', '.join(TRUTH_LAYOUTS)}."
            )
        if not isinstance(self.weight, str | int | None):
            raise OptionError(f"weight must be a column's title or number, not {self.weight!r}.")
        if self.format is not None and self.format not in list(FORMATS):
            raise OptionError(
                f"There is no format {self.format!r}. Use one of {', '.join(FORMATS)}."
            )
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.separator is not None:
            self.separator = _separator(self.separator)
        if self.header is not None and not isinstance(self.header, bool):
            raise OptionError(f"header must be True or False, not {self.header!r}.")
        if self.columns is not None and (
            not isinstance(self.columns, list | tuple) or len(self.columns) != 2
        ):
            raise OptionError("columns must be two titles or numbers, such as ('from', 'to').")
        if self.min_weight is not None and (
            not isinstance(self.min_weight, Real) or math.isnan(self.min_weight)
        ):
            raise OptionError(f"min_weight must be a number, not {self.min_weight!r}.")

    @classmethod
    def of(cls, keywords: dict[str, Any]) -> Overrides:
        known = list(cls.__dataclass_fields__)
        for name in keywords:
            if name not in known:
                advice = did_you_mean(name, known) or f" Use one of {', '.join(known)}."
                raise OptionError(f"The reader has no option {name!r}.{advice}")
        return cls(**keywords)

    def check_unused(self, source: str, nodes: Any = None, allowed: Sequence[str] = ()) -> None:
        """Refuse the overrides that would have no effect on this kind of source."""
        for name, value in {**vars(self), "nodes": nodes}.items():
            if value is not None and name not in ("truth_layout", *allowed):
                raise OptionError(f"The option {name} does not apply to {source}. Leave it out.")


@dataclass
class Reading:
    """One reading of one source. Readers fill in what they found, for a person to check."""

    asked: Overrides = field(default_factory=Overrides)
    limits: Limits = field(default_factory=Limits.of)
    progress: Progress = field(default=lambda step, share: None)

    format: str | None = None
    parts: list[str] = field(default_factory=list)
    part: str | None = None
    companions: dict[str, str] = field(default_factory=dict)
    """The parts that were taken as "nodes" and as "truth"."""
    is_sheet: bool = False
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    titles: list[str] = field(default_factory=list)
    columns: tuple[int, int] | None = None
    """Where the edges' ends are in `titles`."""
    weight: int | None = None
    weight_range: tuple[float, float] | None = None
    truth_layout: str | None = None
    first_rows: list[list[str]] = field(default_factory=list)
    first_lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def aside(self) -> Reading:
        """A reading of a second file, such as a node table, under the same limits."""
        return Reading(Overrides(truth_layout=self.asked.truth_layout), self.limits)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(texts: Sequence[Any], most: int = 5) -> str:
    """A few of a user's texts, short enough for a message."""
    shown = [
        repr(text if len(text) <= 40 else f"{text[:40]}...") for text in map(str, texts[:most])
    ]
    return ", ".join(shown) + (", ..." if len(texts) > most else "")


def _check_encoding(name: str) -> None:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, TypeError, ValueError):
        raise OptionError(
            f"There is no encoding {name!r}. Use a name such as utf-8, utf-16 or cp1252."
        ) from None


def _separator(asked: object) -> str:
    character = {**SEPARATORS, "\\t": "\t"}.get(str(asked), str(asked))
    if len(character) != 1 or character in '"\r\n' or not character.isascii():
        raise OptionError(
            f"{asked!r} can't separate columns. "
            f"Give one character, or one of {', '.join(SEPARATORS)}."
        )
    return character


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Say in any reading error which file it is about."""
    try:
        yield
    except ReadError as error:
        if str(error).startswith("Can't read "):
            raise
        raise type(error)(f"Can't read {name}. {error}") from None
    except MemoryError:
        raise ReadError(
            f"Can't read {name}. There is not enough memory. "
            "Run 'lcd convert' on a larger machine, and open the file that it writes."
        ) from None
