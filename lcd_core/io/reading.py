"""What the caller asks of a reader, and what the reader found."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.io.catalogue import CATALOGUE
from lcd_core.io.limits import Limits

FORMATS = {entry.name: entry.title for entry in CATALOGUE}
TRUTH_LAYOUTS = {
    "lines": "one community a line",
    "named-lines": "a community's name and then its members on each line",
    "table": "a node and then its communities on each line",
    "labels": "a label for each node, in the nodes' order",
    "matrix": "a matrix with a row for each node and a column for each community",
}
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
SETTLE = " Settle it with "
_ABOUT_TRUTH = ("truth_layout", "merge_names", "missing")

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
    label: Column | None = None
    two_mode: bool | None = None
    directed: bool | None = None
    count_repeats: bool | None = None
    merge_names: bool | None = None
    missing: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if self.truth_layout is not None and self.truth_layout not in list(TRUTH_LAYOUTS):
            raise OptionError(
                f"There is no layout {self.truth_layout!r}. Use one of {', '.join(TRUTH_LAYOUTS)}."
            )
        for name in ("weight", "label"):
            if not isinstance(value := getattr(self, name), str | int | None) or value is True:
                raise OptionError(f"{name} must be a column's title or number, not {value!r}.")
        for name in ("header", "two_mode", "directed", "count_repeats", "merge_names"):
            if not isinstance(value := getattr(self, name), bool | None):
                raise OptionError(f"{name} must be True or False, not {value!r}.")
        if isinstance(self.missing, str):
            self.missing = [self.missing]
        if self.missing is not None:
            if not isinstance(self.missing, list | tuple | set):
                raise OptionError("missing must be a list of texts, such as ['NA', '-'].")
            self.missing = list(map(str, self.missing))
        if self.format is not None and self.format not in list(FORMATS):
            raise OptionError(
                f"There is no format {self.format!r}. Use one of {', '.join(FORMATS)}."
            )
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.separator is not None:
            self.separator = _separator(self.separator)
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
            if value is not None and name not in (*_ABOUT_TRUTH, *allowed):
                raise OptionError(f"The option {name} does not apply to {source}. Leave it out.")


class Choice(NamedTuple):
    """One way to read a doubted file: a few words for it, and the overrides that give it."""

    title: str
    overrides: dict[str, Any]


def choice(title: str, **overrides: Any) -> Choice:
    return Choice(title, overrides)


class Doubt(NamedTuple):
    """A sign that a reading may be wrong. Any of the `choices` settles it."""

    sign: str
    choices: tuple[Choice, ...]

    def __str__(self) -> str:
        ways = [
            ", ".join(f"{name}={value!r}" for name, value in overrides.items()) + f" ({title})"
            for title, overrides in self.choices
        ]
        return f"{self.sign}{SETTLE}{' or '.join(ways)}." if ways else self.sign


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
    doubts: list[Doubt] = field(default_factory=list)
    label: str | None = None
    node_titles: list[str] = field(default_factory=list)
    """The node columns, any of which could be the label."""
    key_title: str | None = None
    """The node table's column that has the names."""
    other_columns: list[tuple[int, int]] = field(default_factory=list)
    """Other pairs that could be the edges' ends, best first."""
    is_two_mode: bool = False
    n_repeats: int = 0
    """How many rows gave an edge that another had given, in either direction."""
    size: int = 0
    """The bytes of the files as they were given, which is 0 for a Python object."""

    def aside(self) -> Reading:
        """A reading of a second file, such as a node table, under the same limits."""
        asked = Overrides(**{name: getattr(self.asked, name) for name in _ABOUT_TRUTH})
        return Reading(asked, self.limits, size=self.size)

    def doubt(self, sign: str, *choices: Choice) -> None:
        """Question the reading, unless the caller has already set what the choices would."""
        settings = {name for _, overrides in choices for name in overrides}
        if all(getattr(self.asked, name) is None for name in settings):
            self.doubts.append(Doubt(sign, choices))
            self.notes.append(str(self.doubts[-1]))

    def shared_doubts(self) -> list[Doubt]:
        """Of a second file's doubts, those that an override of the whole reading can settle."""
        return [
            doubt
            for doubt in self.doubts
            if all(set(way.overrides) <= set(_ABOUT_TRUTH) for way in doubt.choices)
        ]

    def afford(self, n_bytes: float) -> None:
        """Call this with an estimate, before making something that is larger than the file."""
        if self.size:
            self.limits.check_memory(n_bytes, self.size)

    def declare_nodes(self, count: int, bytes_each: int = 40) -> None:
        """Call this before making nodes that a file only counts."""
        self.limits.check_nodes(count)
        self.afford(count * bytes_each)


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
