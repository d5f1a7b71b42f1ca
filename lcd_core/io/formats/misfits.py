"""The rows of an edge table that are not like the others, and what they say of the reading."""

from __future__ import annotations

import re
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Floats
from lcd_core.io import arrow
from lcd_core.io.drafts.checks import ENOUGH_ROWS, column_choices
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import one_column_error
from lcd_core.io.reading import choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import Rows, matches
from lcd_core.io.tables.table import Table, column
from lcd_core.io.tables.values import NO_VALUE, is_number
from lcd_core.stages import counted

_REMARK = r"(?i)^((grand )?totals?|sum|summe|gesamt):?$|^\(?\d+ rows|^\w+: |^(\S+ ){4}"
"""A row with this and no second name is a footer, not a node."""
_HEADING = re.compile(r"[*@][A-Za-z]+|\[[A-Za-z]+\]|<[A-Za-z]+>")
_END_WORDS = re.compile(r"(?i)\b(source|src|from)")
_KEPT = 100
_MANY_COLUMNS = 6
_AS_READ = choice("it is an edge a row", format="edges")
_AS_LISTS = choice("each row is a node and all its neighbours", format="adjacency-list")


class Misfits:
    def __init__(self, table: Table, are_ends_guessed: bool) -> None:
        self.table = table
        self.reading = table.reading
        self.are_ends_guessed = are_ends_guessed
        self.n_edges = self.n_lone = self.n_headers = self.n_long = self.n_bad_weights = 0
        self.n_comments = -_leading_comments(table)
        self.lone: list[str] = []
        self.remarks: list[str] = []
        self.bad_weights: list[str] = []
        self.long_row = ""
        widths = sorted(len(row) for row in table.head) or [0]
        self.width = table.width or widths[len(widths) // 4]

    def without_headers(self, rows: Rows, header_row: list[str] | None) -> Rows:
        """Files that were joined repeat their header."""
        self.n_comments += rows.n_comments
        if not header_row or self.reading.columns is None:
            return rows
        is_header = np.ones(len(rows), bool)
        for at in self.reading.columns:
            title = arrow.from_texts(header_row[at : at + 1])
            is_header &= arrow.to_numbers(pc.is_in(rows.column(at), value_set=title))
        if all(map(is_number, filled(header_row)[:2])):  # The titles 0 and 1 are also an edge.
            return rows
        self.n_headers += int(is_header.sum())
        return rows[~is_header]

    def look_at(self, edges: Rows, weights: Floats | None) -> None:
        self.n_edges += len(edges)
        if (is_long := edges.widths > self.width).any():
            long = edges[is_long]
            owners, _, extras = long.after(self.width).flattened()
            if not self.table.width:  # Without a header, some rows may add a weight.
                owners = owners[~matches(extras, r"^[-+.,0-9eE]+$")]
            self.n_long += len(np.unique(owners))
            if len(owners) and not self.long_row:
                cells = long[int(owners[0]) :][:1].as_lists()[0]
                self.long_row = self.table.dialect.separator.join(cells)
        if weights is not None and self.reading.weight is not None and np.isnan(weights).any():
            cells = edges[np.isnan(weights)].column(self.reading.weight).drop_null()
            is_blank = arrow.to_numbers(pc.is_in(cells, value_set=arrow.from_texts(NO_VALUE)))
            self.n_bad_weights += int(np.count_nonzero(~is_blank))
            self.bad_weights = self.bad_weights or arrow.keep(cells, ~is_blank)[:2].to_pylist()

    def lone_nodes(self, names: pa.Array) -> pa.Array:
        """Of the names that stand alone in a row, those that are nodes."""
        is_remark = matches(names, _REMARK)
        self.remarks += arrow.keep(names, is_remark).to_pylist()
        nodes = arrow.keep(names, ~is_remark)
        self.n_lone += len(nodes)
        self.lone = self.lone or nodes[:_KEPT].to_pylist()
        return nodes

    def report(self, draft: Draft) -> None:
        notes = self.reading.notes
        if self.n_lone:
            self._report_lone(draft)
        if self.remarks:
            notes.append(
                f"Skipped {counted(len(self.remarks), 'remark')}: {quoted(self.remarks, 2)}."
            )
        if self.n_headers:
            notes.append(f"Skipped {counted(self.n_headers, 'repeat')} of the header.")
        if self.n_comments > 0:
            notes.append(f"Skipped {counted(self.n_comments, 'comment line')} among the edges.")
        if self.n_bad_weights:
            self.reading.doubt(
                f"The weight is no number in {counted(self.n_bad_weights, 'row')}, such as "
                f"{quoted(self.bad_weights)}, and counts as missing there.",
                choice("keep the other weights", weight=(self.reading.weight or 0) + 1),
                choice("use no weights", weight=False),
            )
        if sign := self._sections():
            self.reading.doubt(f"{sign} It may hold more than one table.", _AS_READ)
        elif self.are_ends_guessed and self._is_mostly_ignored():
            self.reading.doubt(
                f"Only two of its {len(self.reading.titles):,} columns were read, and no header "
                "says that they are an edge's ends.",
                _AS_READ,
                _AS_LISTS,
            )
        elif self.are_ends_guessed and self._has_nodes_in_other_columns():
            self.reading.doubt("The ignored columns hold nodes' names too.", _AS_READ, _AS_LISTS)
        elif self.n_long:
            self.reading.doubt(
                f"Found more cells than the {self.width} columns in {counted(self.n_long, 'row')}, "
                f"such as {quoted([self.long_row])}. A name with the separator in it needs quotes.",
                _AS_READ,
                _AS_LISTS,
            )

    def _report_lone(self, draft: Draft) -> None:
        told = f"Took {counted(self.n_lone, 'row')} with one name as a node alone."
        is_apart = draft.some_names(10_000).isdisjoint(self.lone)
        is_told = self.reading.asked.separator or self.reading.asked.format
        if self.are_ends_guessed and self.n_lone > self.n_edges and is_apart and not is_told:
            raise one_column_error()
        unsplit = [name for name in self.lone if any(mark in name for mark in ",;\t|")]
        source, target = self.reading.columns or (0, 1)
        rows = [row for row in self.table.head if len(row) > max(source, target)]
        if sum(bool(row[target]) and not row[source] for row in rows) > max(len(rows) / 4, 2):
            self.reading.doubt(
                f"{told} If a blank cell means the name above it, fill the column down.", _AS_READ
            )
        elif unsplit:
            self.reading.doubt(f"{told} {quoted(unsplit, 1)} has another separator.", _AS_READ)
        elif (
            self.n_lone > max(self.n_edges / 4, 2)
            and self.are_ends_guessed
            and not self._sections()
        ):
            self.reading.doubt(
                f"{told} That is many for a list of edges.", *column_choices(self.reading)
            )
        else:
            self.reading.notes.append(told)

    def _sections(self) -> str:
        """A sign that the rows are not all of one kind."""
        head = self.table.head
        marked = [row for row in head if _HEADING.fullmatch(row[0])]
        if 0 < len(marked) <= max(len(head) / 10, 2) and any(_is_heading(row) for row in marked):
            return f"Rows such as {quoted([row[0] for row in marked], 2)} look like headings."
        source, target = self.reading.columns or (0, 1)
        if not self.n_headers and (
            later := next(filter(headers.is_edge_header, _worded(head)), None)
        ):
            return f"The row {quoted(later)} looks like a header."
        runs = [len(list(run)) for _, run in groupby(column(head, target), str.isdigit)]
        if len(runs) == 2 and min(runs) > 2 and all(map(str.isdigit, column(head, source))):
            return f"Its second names change between words and numbers at row {runs[0] + 1:,}."
        return ""

    def _is_mostly_ignored(self) -> bool:
        head = self.table.head
        if self.reading.header:
            return False
        if len({len(filled(row)) for row in head} - {1}) > 2 and self.reading.columns == (0, 1):
            return all(cell.isdigit() for row in head[:20] for cell in filled(row[:20]))
        if len(head[0]) < _MANY_COLUMNS:
            return False
        return len(head) < 3 or all(is_number(cell) for row in head[:20] for cell in row[:20])

    def _has_nodes_in_other_columns(self) -> bool:
        head = self.table.head
        if self.reading.columns != (0, 1) or self.reading.header or len(head) < ENOUGH_ROWS:
            return False
        firsts, thirds = column(head, 0), column(head, 2)
        names = {*firsts, *column(head, 1)}
        if not thirds or not names.issuperset(thirds):
            return False
        # Small weights pass for node numbers, but seldom take as many values.
        is_varied = len(set(firsts)) == len(firsts) and len(set(thirds)) > len(firsts) / 2
        return is_varied or not any(map(is_number, thirds))


def _is_heading(row: list[str]) -> bool:
    """Not an edge from a name such as @ann."""
    return row[0][0] == "*" or len(filled(row)) == 1


def _worded(grid: Grid) -> Grid:
    return [row for row in grid if _END_WORDS.search(" ".join(row[:20]))]


def _leading_comments(table: Table) -> int:
    lines = [line.lstrip() for line in table.text.head.split("\n") if line.strip()]
    is_comment = matches(arrow.from_texts(lines), table.dialect.comment)
    return len(lines) if is_comment.all() else int(is_comment.argmin())
