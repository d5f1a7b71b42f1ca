"""Markdown tables, and their places in the manual."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from lcd_core.files import write_whole

ROOT = Path(__file__).parents[1]


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def report(name: str, table: str, write: bool) -> None:
    """Print a table. With `write`, also put it into each page that has a place of that name."""
    print(f"{name}\n{table}", flush=True)
    if not write:
        return
    texts = {page: page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md")}
    pages = [page for page, text in texts.items() if _start(name) in text]
    if not pages:
        raise SystemExit(f"No page has a place for the table: add {_start(name)} and {_END}.")
    for page in pages:
        write_whole(page, with_table(texts[page], name, table).encode())


def with_table(page: str, name: str, table: str) -> str:
    """The page with new contents between a table's two comments.

    >>> with_table("a <!-- table x -->old<!-- end --> b", "x", "new\\n")
    'a <!-- table x -->\\nnew\\n<!-- end --> b'
    """
    place = re.compile(f"{re.escape(_start(name))}.*?{_END}", re.DOTALL)
    return place.sub(lambda _: f"{_start(name)}\n{table}{_END}", page)


_END = "<!-- end -->"


def _start(name: str) -> str:
    return f"<!-- table {name} -->"
