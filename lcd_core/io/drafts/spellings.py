"""Names in a table that are one node spelled in two ways, or that stand for no node at all."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Counts
from lcd_core.io import arrow
from lcd_core.io.drafts.edges import EdgeRows
from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.tables.rows import matches
from lcd_core.io.tables.values import NO_VALUE
from lcd_core.stages import counted

PLACEHOLDERS = NO_VALUE | {
    "?",
    "--",
    "#DIV/0!",
    "—",
    "–",
    "\\N",
    "<NA>",
    "n/a",
    "none",
    "NONE",
    "undefined",
}
PLACEHOLDERS |= {"unknown", "Unknown", "[deleted]", "(blank)", "#REF!", "#VALUE!", "#NAME?", "-1"}
_TOTALS = {"Total", "TOTAL", "Sum", "All", "Grand Total"}
MERGE_CHOICES = (
    choice("they are the same", merge_names=True),
    choice("they differ", merge_names=False),
)

_INTEGER = r"^(0|[1-9][0-9]*)$"
_WITH_EXPONENT = r"^[0-9](\.[0-9]+)?[eE]\+[01][0-9]$"
_WITH_POINT = r"^[0-9]{1,15}\.0+$"
_IS_DECIMAL = re.compile(f"{_WITH_EXPONENT}|{_WITH_POINT}").match
_WRAPPED = r"""^[bu]?'(.+)'$|^="(.+)"$"""
"""As Python prints a text, and as a CSV file keeps Excel from changing one."""
_UNSEEN = r"[\p{Cf}\p{Mn}]|[^\P{Z} ]|  |[\x{ff01}-\x{ff5e}]"
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""East Asian keyboards type letters and digits at double width."""
_MOST_TYPED = 5_000
"""A table with more names was not typed, so its letter case is as meant."""
_MOST_STRAYS = 4


def plain_spelling(name: str) -> str:
    """The name with no invisible marks, and a whole number as its digits."""
    if _IS_DECIMAL(name) and float(name).is_integer() and float(name) < 2**53:
        return str(int(float(name)))
    seen = (c for c in unicodedata.normalize("NFC", name) if unicodedata.category(c) != "Cf")
    return " ".join("".join(seen).translate(_NARROW).split()) or name


def respelled(names: pa.Array, reading: Reading) -> pa.Array | None:
    """For each name, the one to go by. None if all stay as they were typed."""
    wanted = reading.asked.merge_names
    if wanted is False:
        return None
    if len(names) and all(matches(some, _WRAPPED).all() for some in (names[:1], names)):
        reading.notes.append(f"Took the quotes off names such as {names[0].as_py()[:40]}.")
        return pc.replace_substring_regex(names, _WRAPPED, r"\1\2")
    changes = _number_changes(names, reading) | _unseen_changes(names, reading)
    if wanted or len(names) <= _MOST_TYPED:
        plain = {name: changes.get(name, name) for name in names.to_pylist()}
        if (cases := case_changes(plain.values())) and wanted:
            changes = {name: cases.get(new, new) for name, new in plain.items()}
        elif cases:
            reading.doubt(
                f"Some names differ only in letter case, as {quoted(next(iter(cases.items())))}. "
                "They were kept as separate nodes.",
                *MERGE_CHOICES,
            )
    if not changes:
        return None
    return arrow.from_texts(changes.get(name, name) for name in names.to_pylist())


def case_changes(names: Iterable[str]) -> dict[str, str]:
    """From each name to an earlier one with the same letters. Short codes are told by case."""
    first: dict[str, str] = {}
    return {
        name: usual
        for name in names
        if len(name) > 2 and (usual := first.setdefault(name.casefold(), name)) != name
    }


def _number_changes(names: pa.Array, reading: Reading) -> dict[str, str]:
    """NumPy writes every id as 1.0e+00, R only 1e+05, and pandas one column's as 1.0."""
    if not reading.asked.merge_names and not matches(names[:1], "^[-0-9]").all():
        return {}  # Numbers come first, so there are none.
    is_integer, has_exponent = matches(names, _INTEGER), matches(names, _WITH_EXPONENT)
    is_odd = has_exponent | matches(names, _WITH_POINT)
    changes = {name: plain_spelling(name) for name in arrow.keep(names, is_odd).to_pylist()}
    if reading.asked.merge_names or not changes:
        return changes
    others = set(arrow.keep(names, ~is_integer & ~is_odd)[:20].to_pylist())
    if not others <= PLACEHOLDERS or not all(map(str.isdigit, changes.values())):
        return {}  # Among words, or codes such as 007, a number is a name like any other.
    example = quoted(next(iter(changes.items()))).replace(", ", " as ")
    told = f"Found whole numbers in {counted(len(changes), 'name')}, and read {example}."
    if has_exponent[is_odd].all():
        reading.notes.append(told)
    elif _among(names, changes.values()):
        reading.doubt(f"{told} Both spellings are in the file.", *MERGE_CHOICES)
    else:
        return {}
    return changes


def _unseen_changes(names: pa.Array, reading: Reading) -> dict[str, str]:
    data = arrow.to_bytes(names)[1]
    if data.max(initial=0) < 128 and b"  " not in data.tobytes():
        return {}
    odd = arrow.keep(names, matches(names, _UNSEEN)).to_pylist()
    plain = {name: plain_spelling(name) for name in odd if plain_spelling(name) != name}
    usual = {name: name for name in _among(names, plain.values())}
    changes = {old: new for old in plain if (new := usual.setdefault(plain[old], old)) != old}
    if changes:
        reading.doubt(
            f"Merged {counted(len(changes), 'name')} with another that looks the same and differs "
            f"in invisible characters, such as {quoted(list(changes.values()), 2)}.",
            *MERGE_CHOICES,
        )
    return changes


def placeholders(names: pa.Array, rows: EdgeRows, reading: Reading) -> Counts:
    """The positions of the names that stand for no node."""
    if reading.asked.missing is not None:
        return _places(names, reading.asked.missing)
    most = min(_MOST_STRAYS, len(names) // 6)
    are_strays = all(np.sum(~matches(some, _INTEGER)) <= most for some in (names[-9:], names))
    found: Counts
    if are_strays:
        found = np.flatnonzero(~matches(names, _INTEGER))
    else:
        found = _places(names, PLACEHOLDERS | _TOTALS)
    if len(found) == 0:
        return found
    uses = np.bincount(np.concatenate((rows.sources, rows.targets)), minlength=len(names))
    dropped, suspects = {}, []
    for at, name in zip(found.tolist(), arrow.take(names, found).to_pylist(), strict=True):
        is_hub = uses[at] >= max(4, 2 * np.median(uses))
        is_wordless = not name[:1].isalpha() and name != "-1"
        if name in PLACEHOLDERS and (are_strays or (is_wordless and uses[at] > 1)):
            dropped[name] = at
        elif is_hub if name in PLACEHOLDERS | _TOTALS else not _is_whole_number(name):
            suspects.append(name)
    if dropped or suspects:
        signs = []
        if dropped:
            signs.append(f"Took {quoted(list(dropped))} as a missing name, and made no edge to it.")
        if suspects:
            why = "all other names are numbers" if are_strays else "it has many edges"
            signs.append(f"Kept {quoted(suspects)} as a node, though it may be none: {why}.")
        reading.doubt(
            " ".join(signs),
            choice("it is no node", missing=[*dropped, *suspects]),
            choice("it is a node", missing=[]),
        )
    return np.array(list(dropped.values()), np.int64)


def _is_whole_number(name: str) -> bool:
    return plain_spelling(name.lstrip("-")).isdigit()


def _places(names: pa.Array, wanted: Iterable[str]) -> Counts:
    return np.flatnonzero(arrow.to_numbers(pc.is_in(names, value_set=arrow.from_texts(wanted))))


def _among(names: pa.Array, wanted: Iterable[str]) -> list[str]:
    found: list[str] = arrow.take(names, _places(names, wanted)).to_pylist()
    return found
