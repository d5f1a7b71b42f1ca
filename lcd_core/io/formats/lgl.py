"""Large Graph Layout: "# node", and below it a neighbour a line, perhaps with a weight."""

from __future__ import annotations

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.tables.values import is_number


def is_lgl(text: Text) -> bool:
    rows = [cells for line in text.head.split("\n") if (cells := line.split())]
    if not rows or rows[0][0] != "#" or any(len(row) > 2 for row in rows):
        return False
    headings = [row[1:] for row in rows if row[0] == "#"]
    below = [row for row in rows if row[0] != "#"]
    if not all(headings) or not all(is_number(row[1]) for row in below if row[1:]):
        return False
    is_among_rows = any(row[0] == "#" for row in rows[len(headings) :])
    is_linked = not {row[0] for row in below}.isdisjoint(row[0] for row in headings)
    return text.document.suffix == ".lgl" or (is_among_rows and is_linked)


def read_lgl(text: Text) -> Draft:
    records, node = Records(text.reading), None
    for name, *rest in filter(None, map(str.split, text.lines())):
        if name == "#" and rest:
            node = rest[0]
            records.mention(node)
        elif node is None:
            raise ReadError("An LGL file starts with # and a node's name, and this does not.")
        else:
            records.add_edge(node, name, {"weight": rest[0]} if rest else {})
    return records.as_texts()
