"""One line as cells, for the formats that quote with either mark and are read line by line."""

from __future__ import annotations

import re

_QUOTED = r""""((?:[^"\\]|\\.|"")*+)"|'((?:[^'\\]|\\.|'')*+)'"""
_WORD = re.compile(rf"(?:{_QUOTED})(?![^\s,])|([^\s,]++)")
_FIELD = re.compile(rf"\s*+(?:(?:{_QUOTED})\s*+(?=,)|([^,]*+)),")
_ESCAPED = re.compile(r"""\\(["'])|(")"|(')'""")


def words_of(line: str) -> list[str]:
    """Cells between spaces or commas. None is empty unless it is in quotes."""
    return [_text(*found) for found in _WORD.findall(line)]


def fields_of(line: str) -> list[str]:
    """Cells between commas."""
    return [_text(*found) for found in _FIELD.findall(f"{line},")]


def _text(in_double: str, in_single: str, bare: str) -> str:
    return (bare or _ESCAPED.sub(r"\1\2\3", in_double or in_single)).strip()
