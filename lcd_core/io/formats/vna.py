"""NetDraw's VNA: sections "*Node data" and "*Tie data", each a table with a header."""

from __future__ import annotations

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import quoted
from lcd_core.io.tables.quoted_cells import words_of


def read_vna(text: Text) -> Draft:
    records, section = Records(text.reading), ""
    records.is_directed = records.is_matrix = True
    titles: list[str] = []
    for line in filter(None, map(str.strip, text.lines())):
        cells = words_of(line)
        if line.startswith("*"):
            section, titles = " ".join(line.lower().split()), []
        elif not titles:
            titles = cells
        elif section == "*node data" and cells:
            records.add_node(cells[0], dict(zip(titles[1:], cells[1:], strict=False)))
        elif section == "*tie data":
            if len(cells) < 2:
                raise ReadError(f"The VNA tie {quoted([line])} needs two nodes. Correct it.")
            facts = dict(zip(titles[2:], cells[2:], strict=False))
            if not facts or any(value.strip("0.") for value in facts.values()):
                records.add_edge(cells[0], cells[1], facts)
    return records.as_texts()
