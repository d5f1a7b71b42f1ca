"""Trivial Graph Format, as yEd writes it: "id label" lines, a line "#", then "id id" lines."""

from __future__ import annotations

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import quoted


def is_tgf(text: Text) -> bool:
    above, mark, below = text.head.partition("\n#\n")
    if text.document.suffix == ".tgf" or not mark:
        return text.document.suffix == ".tgf"
    ids = [cells[0] for line in above.split("\n") if (cells := line.split())]
    ends = {end for line in below.split("\n") for end in line.split()[:2]}
    return bool(ends) and len(set(ids)) == len(ids) and ends <= set(ids) and "#" not in ids


def read_tgf(text: Text) -> Draft:
    records, is_among_edges = Records(text.reading), False
    for line in filter(None, map(str.strip, text.lines())):
        name, *rest = line.split(maxsplit=1)
        if line == "#":
            is_among_edges = True
        elif not is_among_edges:
            records.add_node(name, {"label": rest[0]} if rest else {})
        elif rest:
            records.add_edge(name, rest[0].split()[0], {})
        else:
            raise ReadError(f"The edge {quoted([line])} needs two nodes. Correct or remove it.")
    if not is_among_edges:
        raise ReadError("It has no line # between its nodes and edges, so it may be cut short.")
    return records.as_texts()
