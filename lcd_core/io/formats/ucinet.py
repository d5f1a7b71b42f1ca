"""UCINET's DL: a header, perhaps labels, and after "data:" a matrix, edges or neighbours."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.drafts.sides import SIDE, TWO_MODE_NOTE
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables.quoted_cells import words_of
from lcd_core.io.tables.values import as_float

_DATA = re.compile(r"\bdata *:", re.IGNORECASE)
_KEYWORD = re.compile(
    r"\b(?:(?P<side>row|col(?:umn)?|matrix|level) +)?labels *(?::? *(?P<embedded>embedded):?|:)"
    r"|\b(?P<key>n|nr|nc|nm|format|diagonal)(?: *= *| +(?=\d|absent|present))(?P<value>\w{1,30})",
    re.IGNORECASE,
)
_SHORT_FORMS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el": "edgelist"}
_SHORT_FORMS |= {"nl": "nodelist"}
_BYTES_A_NODE = 1_000

Link = tuple[int, int, str | None]


class _Side:
    """The rows or the columns. In a graph of one mode they are the same object."""

    def __init__(self, size: int, labels: list[str], is_embedded: bool) -> None:
        self.size = size
        self.is_embedded = is_embedded
        self.places = {label: at for at, label in enumerate(labels)}
        self._labels = dict(enumerate(labels))

    def place(self, cell: str) -> int:
        if (
            not self.is_embedded
            and re.fullmatch("[0-9]{1,12}", cell)
            and 0 < int(cell) <= self.size
        ):
            return int(cell) - 1
        if cell not in self.places and not (self.is_embedded or not cell.isdigit()):
            raise ReadError(f"The DL file has {self.size:,} nodes, and none is {quoted([cell])}.")
        at = self.places.setdefault(cell, len(self._labels))
        self._labels.setdefault(at, cell)
        return at

    def names(self) -> list[str]:
        count = len(self._labels) if self.is_embedded else max(self.size, len(self._labels))
        names = [self._labels.get(at, str(at + 1)) for at in range(count)]
        return names if len(set(names)) == count else [str(at + 1) for at in range(count)]


def read_dl(text: Text) -> Draft:
    reading = text.reading
    header, *data = _DATA.split(text.read(), maxsplit=1)
    if not data:
        raise ReadError("The DL file has no line 'data:', so it may be cut short.")
    settings, rows, columns = _header(header, reading)
    form = settings.get("format", "fullmatrix").rstrip("12")
    form = _SHORT_FORMS.get(form, form)
    lines = [cells for line in data[0].split("\n") if (cells := words_of(line)) and cells != ["!"]]
    if form in ("edgelist", "nodelist"):
        links = list(_listed(lines, rows, columns, has_weights=form == "edgelist"))
    elif form in ("fullmatrix", "upperhalf", "lowerhalf"):
        cells = [cell for line in lines for cell in line]
        links = list(_in_matrices(cells, rows, columns, form, settings))
    else:
        raise ReadError(f"DL's format {quoted([form])} is not read. Save it as a full matrix.")
    if settings.get("nm", "1") != "1":
        reading.notes.append(f"Joined the DL file's {settings['nm']} relations into one.")

    records = Records(reading)
    records.is_matrix = True
    records.is_directed = rows is columns and "half" not in form
    left, right = rows.names(), columns.names()
    if rows is not columns:
        reading.is_two_mode = True
        if not set(left).isdisjoint(right):
            reading.notes.append(TWO_MODE_NOTE)
            left, right = [f"L{name}" for name in left], [f"R{name}" for name in right]
        for name in right:
            records.add_node(name, {SIDE: "columns"})
    for name in left:
        records.add_node(name, {} if rows is columns else {SIDE: "rows"})
    for row, column, weight in links:
        if row >= len(left) or column >= len(right):
            raise ReadError("The DL file's matrix has more rows or columns than labels.")
        records.add_edge(left[row], right[column], {} if weight is None else {"weight": weight})
    return records.as_texts()


def _header(header: str, reading: Reading) -> tuple[dict[str, str], _Side, _Side]:
    settings: dict[str, str] = {}
    labels: dict[str, list[str]] = {}
    embedded = set()
    found = list(_KEYWORD.finditer(header))
    for keyword, stop in zip(found, [*(k.start() for k in found[1:]), None], strict=False):
        side = (keyword["side"] or "")[:3].lower()
        if keyword["key"]:
            settings[keyword["key"].lower()] = keyword["value"].lower()
        elif keyword["embedded"]:
            embedded.add(side)
        else:
            labels[side] = words_of(header[keyword.end() : stop])

    def make(key: str, *sides: str) -> _Side:
        size = settings.get(key, settings.get("n", ""))
        if not re.fullmatch("[0-9]+", size):
            raise ReadError("The DL file does not count its nodes. Add n= to its first line.")
        reading.declare_nodes(int(size), _BYTES_A_NODE)
        given = next((labels[side] for side in ("", *sides) if side in labels), [])
        return _Side(int(size), given, not embedded.isdisjoint(["", *sides]))

    is_square = settings.get("nr") == settings.get("nc") and labels.get("row") == labels.get("col")
    if "nr" not in settings or (is_square and not settings.get("format", "").endswith("2")):
        both = make("nr", "row", "col")
        return settings, both, both
    return settings, make("nr", "row"), make("nc", "col")


def _listed(
    lines: list[list[str]], rows: _Side, columns: _Side, has_weights: bool
) -> Iterator[Link]:
    for first, *rest in lines:
        source = rows.place(first)
        weight = rest[1] if has_weights and len(rest) > 1 else None
        for target in map(columns.place, rest[:1] if has_weights else rest):
            if as_float(weight) != 0:
                yield source, target, weight


def _in_matrices(
    cells: list[str], rows: _Side, columns: _Side, form: str, settings: dict[str, str]
) -> Iterator[Link]:
    """One matrix after another. Their rows may wrap, so only the order of the cells counts."""
    gap, left = int(settings.get("diagonal") == "absent"), iter(cells)

    def take(count: int) -> list[str]:
        taken = [cell for _, cell in zip(range(count), left, strict=False)]
        if len(taken) < count:
            raise ReadError("The DL file's matrix is cut short. Check its size, or save it again.")
        return taken

    n_matrices = min(int(np.nan_to_num(as_float(settings.get("nm"), 1))), len(cells))
    for _ in range(max(n_matrices, 1)):
        top = [*map(columns.place, take(columns.size))] if columns.is_embedded else None
        for row in range(rows.size):
            source = rows.place(take(1)[0]) if rows.is_embedded else row
            start = row + gap if form == "upperhalf" else 0
            stop = row + 1 - gap if form == "lowerhalf" else columns.size
            places = [at for at in range(start, stop) if not (gap and at == row)]
            for at, cell in zip(places, take(len(places)), strict=True):
                if np.nan_to_num(as_float(cell)) != 0:
                    yield source, top[at] if top else at, cell
    if next(left, None) is not None:
        raise ReadError("The DL file has more numbers than its matrix holds. Check its header.")
