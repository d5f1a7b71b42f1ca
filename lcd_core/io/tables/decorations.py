"""Tables written with arrows, brackets, rules or colons, and the rewrites that make them plain."""

from __future__ import annotations

import re
from typing import NamedTuple

from lcd_core.io.tables.headers import named_ends

Rewrites = tuple[tuple[str, str], ...]

NAME_AND_COLON = r"^ *([^:\t,;{\n]+):(\s|$)"
_DIRECTIVE = r'"?sep=(.)"?[,;\t]*\n'
"""The first line with which a file tells Excel its separator."""
_RULE = r"^[ \t|:+]*(---|===)[-=|:+ \t]*\n"
_ARROW = r" *(?:<?-+>|=>|→|↔) *| +(?:--?|–|—) +"
_DICT = r"""([\s,;|])\{(['"].*)?\}"""
_DICT_WEIGHT = r"""([\s,;|])\{.*['"]weight['"]: (?:np\.\w+\()?([-+.0-9eE]+).*\}"""
_ENCLOSED = r"^\s*\w*[({]([^(){}]*[, ][^(){}]*)[)}][,.;]? *(\n)"
_SINGLE_QUOTES = (r"(^|, *)'([^']*)'", r'\1"\2"')
BRACKETS: Rewrites = (
    (r"^\s*(?:frozenset\()?[\[{(]+|[\]})]+,? *$|[\]})]+,? *(\n)", r"\1"),
    _SINGLE_QUOTES,
)
"""Each line is a tuple, a list or a set as Python prints it."""


class Style(NamedTuple):
    """The rewrites that leave a plain table, and its separator if the style implies one."""

    rewrites: Rewrites = ()
    separator: str | None = None


def find_style(head: str) -> Style:
    if directive := re.match(_DIRECTIVE, head):
        is_usable = directive[1].isascii() and directive[1] != '"'
        return Style(((f"^{_DIRECTIVE}", "\n"),), directive[1] if is_usable else None)
    if re.search(_RULE, head[:2000], re.MULTILINE):
        return Style(((_RULE, "\n"),))
    lines = [line.strip()[:1000] for line in head.split("\n")]
    lines = [line for line in lines if line and line[0] not in "#%"]
    styles = (
        _with_dicts,
        _tuples,
        _name_and_colon,
        _arrows,
        _joined_numbers,
        _ended_rows,
        _quoted_rows,
    )
    return next(filter(None, (style(lines) for style in styles)), Style())


def _with_dicts(lines: list[str]) -> Style | None:
    """a b {'weight': 2}, as NetworkX writes it. The dict is searched, and never evaluated."""
    if not _all_have(lines, f"{_DICT}$"):
        return None
    return Style(((_DICT_WEIGHT, r"\1\2"), (_DICT, r"\1")))


def _tuples(lines: list[str]) -> Style | None:
    """('a', 'b'), or {1, 2}, or edge(a, b)."""
    if _all_have(lines, r"^\[?\([^()]*,[^()]*\)[,\]]?$"):
        return Style(BRACKETS, ",")
    return (
        Style(((_ENCLOSED, r"\1\2"),))
        if _all_have([f"{line}\n" for line in lines], _ENCLOSED)
        else None
    )


def _name_and_colon(lines: list[str]) -> Style | None:
    """a: b, c"""
    if not _all_have(lines, NAME_AND_COLON):
        return None
    has_spaced_names = any(" " in line.partition(":")[0].strip() for line in lines)
    marks = [mark for mark in ",;" if any(mark in line for line in lines)]
    mark = marks[0] if marks else "," if has_spaced_names else " "
    return Style(((NAME_AND_COLON, rf'"\1"{mark}\2'), (r"[\[\]]", ""), _SINGLE_QUOTES), mark)


def _arrows(lines: list[str]) -> Style | None:
    """a -> b, perhaps with a weight or a semicolon after it; or a -> b, c."""
    if _all_have(lines, r"^[^,]+ -> ") and any(", " in line for line in lines):
        return Style(((" -> ", ","),), ",")
    if not _all_have(lines, _ARROW) or any(re.search("[\t,|]|;.", line) for line in lines):
        return None
    rewrites = [(_ARROW, "\t"), (r"; *\n", "\n")]
    ends_in_decimal = _all_have(lines, rf"({_ARROW})\S.* [0-9]*\.[0-9]+$")
    if ends_in_decimal or _all_have(lines, r"^\S+ \S+ \S+ [0-9]+$"):
        rewrites.append((r" +([-+.0-9eE]+) *(\n)", "\t\\1\\2"))
    return Style(tuple(rewrites), "\t")


def _joined_numbers(lines: list[str]) -> Style | None:
    """1-2, or 1:2"""
    marks = (mark for mark in "-:" if _all_have(lines, f"^[0-9]+{mark}[0-9]+$"))
    return next((Style(separator=mark) for mark in marks), None)


def _ended_rows(lines: list[str]) -> Style | None:
    """1 2;"""
    return Style(((r"; *\n", "\n"),)) if _all_have(lines, r"^[0-9. \t]+;$") else None


def _quoted_rows(lines: list[str]) -> Style | None:
    """A spreadsheet took each row as one cell, and saved it in quotes."""
    if _all_have(lines, r'^"([^"]|"")*"[,;]*$') and _are_pairs([x.strip('",;') for x in lines]):
        return Style(((r'^"(.*)"[,;]*', r"\1"), ('""', '"')))
    return None


def _all_have(lines: list[str], pattern: str) -> bool:
    """All but a title or a header."""
    has = re.compile(pattern).search
    return bool(lines) and all(map(has, lines[1:] if len(lines) > 2 else lines))


def _are_pairs(lines: list[str]) -> bool:
    rows = [re.split(" *[,;\t] *", line) for line in lines]
    is_linked = not {row[0] for row in rows}.isdisjoint(row[1] for row in rows if len(row) > 1)
    return is_linked or named_ends(rows[0]) is not None
