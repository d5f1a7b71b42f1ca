"""Tables that are dressed up: arrows, brackets, rules, colons. Rewrites take that off each line."""

from __future__ import annotations

import re

from lcd_core.io.tables.headers import named_ends

Rewrites = tuple[tuple[str, str], ...]

NAME_AND_COLON = r"^ *([^:\t,;{\n]+):(\s|$)"
_DIRECTIVE = r'"?sep=(.)"?[,;\t]*\n'
"""The first line with which a file tells Excel its separator."""
_RULE = r"^[ \t|:+]*(---|===)[-=|:+ \t]*\n"
_ARROW = r" *(?:<?-+>|=>|→|↔) *| +(?:--?|–|—) +"
_DICT_WEIGHT = r"""([\s,;|])\{.*['"]weight['"]: (?:np\.\w+\()?([-+.0-9eE]+).*\}"""
_SINGLE_QUOTES = (r"(^|, *)'([^']*)'", r'\1"\2"')
BRACKETS: Rewrites = (
    (r"^\s*(?:frozenset\()?[\[{(]+|[\]})]+,? *$|[\]})]+,? *(\n)", r"\1"),
    _SINGLE_QUOTES,
)
"""Each line is a tuple, a list or a set as Python prints it."""


def undress(head: str) -> tuple[Rewrites, str | None]:
    """The rewrites that leave a plain table, and its separator if the dress implies one."""
    if directive := re.match(_DIRECTIVE, head):
        is_usable = directive[1].isascii() and directive[1] != '"'
        return ((f"^{_DIRECTIVE}", "\n"),), directive[1] if is_usable else None
    if re.search(_RULE, head[:2000], re.MULTILINE):
        return ((_RULE, "\n"),), None
    lines = [line.strip()[:1000] for line in head.split("\n")]
    lines = [line for line in lines if line and line[0] not in "#%"]

    def are_all(pattern: str) -> bool:
        """But for a title or a header."""
        misfits = [at for at, line in enumerate(lines) if not re.search(pattern, line)]
        return len(misfits) < len(lines) and misfits in ([], [0]) and len(lines) > 2 * len(misfits)

    if are_all(r"[\s,;|]\{(['\"].*)?\}$"):
        # NetworkX writes each edge's data as a dict, which is searched here and never evaluated.
        return ((_DICT_WEIGHT, r"\1\2"), (r"([\s,;|])\{(['\"].*)?\}", r"\1")), None
    if are_all(r"^\[?\([^()]*,[^()]*\)[,\]]?$"):
        return BRACKETS, ","
    if are_all(NAME_AND_COLON):  # "a: b, c"
        names = {line.partition(":")[0].strip() for line in lines}
        has_spaces = any(" " in name for name in names)
        mark = next((mark for mark in ",;" if mark in head), "," if has_spaces else " ")
        return ((NAME_AND_COLON, rf'"\1"{mark}\2'), (r"[\[\]]", ""), _SINGLE_QUOTES), mark
    if are_all(_ARROW) and not any(re.search("[\t,|]|;.", line) for line in lines):
        weight = ((r" +([-+.0-9eE]+) *(\n)", "\t\\1\\2"),)
        has_weights = are_all(rf"({_ARROW})\S.* [0-9]*\.[0-9]+$") or are_all(
            r"^\S+ \S+ \S+ [0-9]+$"
        )
        return ((_ARROW, "\t"), (r"; *\n", "\n"), *(weight if has_weights else ())), "\t"
    if are_all(r"^[0-9]+-[0-9]+$"):
        return (), "-"
    if are_all(r'^"([^"]|"")*"[,;]*$') and _are_pairs([line.strip('",;') for line in lines]):
        # A spreadsheet took each row as one cell, and saved it so.
        return ((r'^"(.*)"[,;]*', r"\1"), ('""', '"')), None
    return (), None


def _are_pairs(lines: list[str]) -> bool:
    rows = [re.split(" *[,;\t] *", line) for line in lines]
    is_linked = not {row[0] for row in rows}.isdisjoint(row[1] for row in rows if len(row) > 1)
    return is_linked or named_ends(rows[0]) is not None
