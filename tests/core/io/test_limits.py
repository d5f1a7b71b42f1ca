"""Past a limit the refusal is clear, and comes before much memory is spent."""

import gzip
import tracemalloc
import zlib

import pytest

import lcd_core as lcd
from tests.core.io.test_saved_files import INPUTS
from tests.core.io.writers import zipped

COSTLY = sorted((INPUTS / "costly").iterdir())
MEMORY_CAP = 100 * 2**20
TRILLION = 10**12
LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
ENTITIES = f'<?xml version="1.0"?>\n<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]>\n'


def gzip_bomb():
    """Ten gigabytes, as the same small member again and again."""
    return gzip.compress(b"1 2\n" * 2**20) * 2500


def zip_bomb():
    return zipped({"edges.csv": bytes(110 * 10**6)})


def workbook_with_entities():
    types = f"{ENTITIES}<Types>&e12;</Types>"
    return zipped({"xl/workbook.xml": types, "[Content_Types].xml": types})


def nested_archives():
    data = b"1 2\n"
    for _ in range(20):
        data = zlib.compress(data, wbits=31)
    return data


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (zip_bomb, "limit expansion"),
        (gzip_bomb, "limit expansion"),
        (nested_archives, "nested"),
        (workbook_with_entities, "workbook is damaged"),
        (lambda: f'{ENTITIES}<graphml><graph><node id="&e12;"/></graph></graphml>', "entities"),
        (lambda: f"*Vertices {TRILLION}\n*Edges\n1 2\n", "limit nodes"),
        (
            lambda: f"%%MatrixMarket matrix coordinate\n{TRILLION} {TRILLION} 1\n1 2\n",
            "limit nodes",
        ),
        (lambda: f"%%MatrixMarket matrix array\n{TRILLION} {TRILLION}\n1\n", "limit nodes"),
        (lambda: gzip.compress(b"<graphml><graph>" + b'<node id="a"/>' * 2 * 10**6), "of memory"),
        (
            lambda: "graph { {%s} -- {%s} }\n" % ((" ".join(map(str, range(5000))),) * 2),
            "of memory",
        ),
        (lambda: "dl n=40000000\ndata:\n", "of memory"),
        (lambda: "p edge 40000000 1\ne 1 2\n", "of memory"),
        *((path.read_bytes, "limit") for path in COSTLY if path.suffix in (".net", ".mtx")),
        (lambda: "[" * 10**6 + "\n", "limit nesting"),
        (lambda: '{"a":' * 10**5 + "\n", "limit nesting"),
        (lambda: "<graphml>" + "<graph>" * 10**5 + "\n", "limit nesting"),
        (lambda: "graph [ " * 10**5 + "\n", "limit nesting"),
    ],
)
def test_a_file_past_a_limit_is_refused_under_a_cap_on_memory(make, cause):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(lcd.LcdError, match=cause):
            lcd.load(data)
        assert tracemalloc.get_traced_memory()[1] < MEMORY_CAP
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("data", "name", "needed"),
    [
        (b"1 2\n2 3\n", "file_bytes", 8),
        (gzip.compress(b"1 2\n" * 100, mtime=0), "unpacked_bytes", 400),
        (b"*Vertices 9\n*Edges\n1 2\n", "nodes", 9),
        (b"1 2\n2 3\n3 1\n", "edges", 3),
        (b"[[1, 2]]", "nesting", 2),
    ],
)
def test_each_limit_can_be_moved(data, name, needed, monkeypatch):
    monkeypatch.setenv("LCD_LIMITS", f"{name}={needed - 1}")
    with pytest.raises(lcd.LcdError, match=f"the limit {name} is {needed - 1}"):
        lcd.load(data)
    assert lcd.load(data, limits=lcd.Limits(**{name: needed})).n_edges
    assert lcd.load(data, limits={name: needed}).n_edges


def test_packed_json_is_refused_before_it_is_parsed():
    with pytest.raises(lcd.LcdError, match="of memory"):
        lcd.load(INPUTS / "costly/empty_nodes.json.gz")


def test_a_styled_cell_in_the_last_column_is_no_data():
    assert lcd.load(INPUTS / "costly/styled_far_column.xlsx").n_edges == 5000


def test_a_dict_after_an_edge_is_never_evaluated(tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    assert lcd.load(f"a b {{'weight': {code}}}\nb c {{}}\n").n_edges == 2
    assert not (tmp_path / "ran").exists()
