"""Telling a text table's separator and comments from its first lines."""

from __future__ import annotations

import re
from dataclasses import replace

from lcd_core.io.reading import SEPARATORS
from lcd_core.io.tables.decorations import find_style
from lcd_core.io.tables.headers import named_ends
from lcd_core.io.tables.rows import Dialect, split
from lcd_core.io.tables.values import is_number

Grid = list[list[str]]

_STRICT_COMMENT = r"^\s*(#+|%+|//)(\s|$)"
_LITTLE_WORDS = re.compile(r"\b(the|of|and|is|are|was|this|that|for|in|to|with|by|from)\b")


def sniff(head: str, separator: str | None) -> Dialect:
    """The dialect of a table that starts with `head`. A given separator is kept."""
    rewrites, implied = find_style(head)
    if separator and implied not in (None, separator) and "sep=" not in head[:5]:
        rewrites = ()
    separator = separator or implied
    block = head.encode()
    candidates = (
        [separator] if separator else [mark for mark in SEPARATORS.values() if mark in head]
    )
    dialects = [_with_comments(block, Dialect(mark, rewrites=rewrites)) for mark in candidates]
    if separator:
        return dialects[0]
    grids = {dialect: split(block, dialect).as_lists() for dialect in dialects}
    best = _best(grids) if grids else Dialect(rewrites=rewrites)
    return _with_padding(block, best, grids.get(best, []))


def filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def is_prose(grid: Grid) -> bool:
    def is_sentence(line: str) -> bool:
        n_little = len(set(_LITTLE_WORDS.findall(line)))
        return line.count(" ") > 4 and n_little + line.endswith(".") > 1

    lines = [" ".join(row[:100]).strip().lower()[:1000] for row in grid[:100]]
    body = grid[len(grid) // 5 :]
    is_table = len(grid) > 2 and len({len(row) for row in body}) == 1 and len(body[0]) > 1
    is_table = is_table and (len(body[0]) < 6 or len({tuple(row) for row in grid}) > 8)
    return sum(map(is_sentence, lines)) > len(lines) / 2 and not is_table


def _with_comments(block: bytes, dialect: Dialect) -> Dialect:
    """Names can start with a comment mark, as hashtags do. Then only "# " starts a comment."""
    if re.search(rb"[#%]\w", block):
        strict = replace(dialect, comment=_STRICT_COMMENT)
        rows = split(block, strict).as_lists()
        is_marked = [bool(re.match(r"[#%]\w", row[0])) for row in rows]
        has_marked_targets = any(re.match(r"[#%]\w", row[1]) for row in rows if len(row) > 1)
        in_table_under_header = (
            dialect.separator != " "
            and any(is_marked)
            and not is_marked[0]
            and named_ends(rows[0]) is not None
            and all(len(row) == len(rows[0]) for row in rows)
            and not all(is_number(row[0].lstrip("#%")) for row in rows[1:])
        )
        if has_marked_targets or in_table_under_header:
            return strict
    if dialect.separator == " " and re.search(rb"\S[ \t]+# ", block):
        return replace(dialect, rewrites=(*dialect.rewrites, (r"[ \t]# .*", "")))
    return dialect


def _best(grids: dict[Dialect, Grid]) -> Dialect:
    """Of those that cut most lines, the first that leaves no sign of being the wrong one."""
    shares = {dialect: _share_cut(grid) for dialect, grid in grids.items()}
    # Spaces also cut titles and names, so they get no credit for cutting a few lines more.
    most = max(share / (2 if dialect.separator == " " else 1) for dialect, share in shares.items())
    fitting = [dialect for dialect in grids if shares[dialect] >= 0.7 * most]
    for dialect in fitting:
        if any(_is_certain_header(row, grids[dialect][-1]) for row in grids[dialect][:10]):
            return dialect
    # A mark that the header lacks is part of the cells, as in "a; b".
    chosen = next((d for d in fitting if _is_full_table(grids[d], d.separator)), fitting[0])
    for other in fitting[fitting.index(chosen) + 1 :]:
        if _is_better(grids[other], grids[chosen], other.separator, chosen.separator):
            chosen = other
    return chosen


def _is_full_table(grid: Grid, separator: str) -> bool:
    return separator != " " and len({len(row) for row in grid}) == 1 and len(grid[0]) > 1


def _share_cut(grid: Grid) -> float:
    return sum(len(row) > 1 for row in grid) / max(len(grid), 1)


def _is_certain_header(row: list[str], last_row: list[str]) -> bool:
    ends = named_ends(row)
    is_clean = not any(re.search("[,;\t]", cell) for cell in row)
    return ends is not None and ends.is_certain and is_clean and len(row) == len(last_row)


def _is_better(grid: Grid, present: Grid, separator: str, present_separator: str) -> bool:
    body, present_body = grid[len(grid) // 5 :], present[len(present) // 5 :]
    if all(row[0].endswith(separator) for row in present_body if len(row) > 1):  # "a,<tab>b"
        return True
    if separator == " " and any(" " in cell for row in present_body for cell in row[:2]):
        if present_separator == "\t" and all(is_number(cell) for row in body for cell in row):
            return True  # "1 2<tab>0.5"
        if present_separator == "," and all(
            len(row) == 3 and is_number(row[2]) and "," not in row[0] + row[1] for row in body
        ):
            return not _shared_names(present_body)  # "a b 0,5"
    if len({len(row) for row in present}) == 1 and len(present[0]) > 2:
        return False
    is_regular = len({len(row) for row in body}) == 1 or separator != " "
    return is_regular and _shared_names(body) > 0 and not _any_shared(present_body)


def _shared_names(grid: Grid) -> int:
    """How many names stand at both ends of edges, as they do when lines are cut rightly."""
    pairs = [row for row in grid if len(row) > 1]
    return len({row[0] for row in pairs} & {row[1] for row in pairs} - {""})


def _any_shared(grid: Grid) -> bool:
    return bool({row[0] for row in grid} & {cell for row in grid for cell in row[1:]} - {""})


def _with_padding(block: bytes, dialect: Dialect, grid: Grid) -> Dialect:
    """Columns that were lined up by eye, with runs of tabs or of spaces, become single tabs."""
    if dialect.separator not in " \t" or not re.search(rb"\S(  |\t\t)", block):
        return dialect
    run = r"\t+" if dialect.separator == "\t" else r"[ \t]{2,}|\t"
    padded = replace(
        dialect, separator="\t", rewrites=(*dialect.rewrites, (r"^[ \t]+", ""), (run, "\t"))
    )
    rows = split(block, padded).as_lists()
    widths = {len(filled(row)) for row in rows}
    if len(widths) != 1 or min(widths) < 2 or all(is_number(c) for row in grid[1:] for c in row):
        return dialect
    is_ragged = len({len(row) for row in grid}) > 1
    has_spaced_names = dialect.separator == " " and len(grid[0]) > len(rows[0])
    return padded if is_ragged or (has_spaced_names and _shared_names(rows)) else dialect
