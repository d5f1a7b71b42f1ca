"""The converted file, and the command line's way of reading and converting."""

import io
import json
import random
from contextlib import suppress
from pathlib import Path

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.io.formats import binary
from tests.core.io.test_properties import edge_set, mutated

VERSION_1 = Path(__file__).parent / "inputs/version1.lcd"


def contents(graph):
    columns = {title: column.to_pylist() for title, column in graph.attributes.items()}
    labels = graph.labels and graph.labels.to_pylist()
    return list(graph.nodes), edge_set(graph), labels, columns, graph.truth, graph.notes


def test_a_version_1_file_keeps_opening():
    """Never write this file again: users have files like it."""
    assert contents(lcd.load(VERSION_1)) == (
        ["7", "a", "b", "森"],
        {frozenset(pair) for pair in ("ab", "b7", "a7")},
        ["Seven", "Ann", None, "Forest"],
        {"age": [7, 30, None, 900], "height": [0.5, 1.7, 1.8, None], "team": ["x", "x", "y", None]},
        [{"7", "a"}, {"b"}],
        ["Read 4 nodes from the node table, named by 'id'.", "Dropped 1 self loop."],
    )


@pytest.mark.parametrize("source", ["karate", "football", "netscience", VERSION_1, []])
def test_a_converted_graph_is_the_same_graph(source, tmp_path):
    path, expected = tmp_path / "graph.lcd", contents(lcd.load(source))
    mapped = lcd.convert(source, path)
    assert (contents(mapped), mapped.path) == (expected, str(path.resolve()))
    assert not mapped.indices.flags.owndata
    assert contents(lcd.load(io.BytesIO(path.read_bytes()))) == expected


def test_objects_are_saved_by_their_spelling(tmp_path):
    network = nx.Graph([((10, 0), (9, 0)), ((9, 0), 5)])
    graph = lcd.convert(network, tmp_path / "graph.lcd", truth=[[(10, 0), 5]])
    assert graph.neighbors("(9, 0)") == ["5", "(10, 0)"]
    assert graph.truth == [{"5", "(10, 0)"}]


def test_a_graph_takes_8_bytes_an_edge_and_16_a_node(tmp_path):
    graph = lcd.load("\n".join(nx.generate_edgelist(nx.complete_graph(100), data=False)))
    assert graph.indices.nbytes == 8 * 4950
    lcd.convert(graph, tmp_path / "graph.lcd")
    assert (tmp_path / "graph.lcd").stat().st_size < 8 * 4950 + 16 * 100 + 1000


def test_a_file_cut_anywhere_is_refused():
    data = VERSION_1.read_bytes()
    for size in range(4, len(data), 13):
        with pytest.raises(lcd.LcdError, match="truncated"):
            lcd.load(data[:size])


def test_a_mutated_file_is_refused_or_the_same():
    data, expected = VERSION_1.read_bytes(), contents(lcd.load(VERSION_1))
    for seed in range(300):
        damaged = mutated(data, random.Random(seed))
        with suppress(lcd.LcdError):
            graph = lcd.load(damaged)
            assert not damaged.startswith(binary.SIGNATURE) or contents(graph) == expected


def test_a_later_version_and_a_foreign_file_are_refused(tmp_path):
    data = VERSION_1.read_bytes()
    with pytest.raises(lcd.LcdError, match="format version 3"):
        lcd.load(data[:8] + b"\3" + data[9:])
    (tmp_path / "other.lcd").write_bytes(b"Some other program's file\n")
    with pytest.raises(lcd.LcdError, match="not a file that 'lcd convert' wrote"):
        lcd.load(tmp_path / "other.lcd")


def test_an_interrupted_conversion_leaves_the_old_file_alone(tmp_path):
    def interrupt(step, share):
        raise KeyboardInterrupt

    lcd.convert("karate", tmp_path / "graph.lcd")
    with pytest.raises(KeyboardInterrupt):
        lcd.convert("dolphins", tmp_path / "graph.lcd", progress=interrupt)
    assert [lcd.load(path).n_nodes for path in tmp_path.iterdir()] == [34]


@pytest.mark.parametrize("name", ["edges.csv", "out.pond"])
def test_an_input_is_never_overwritten(name, tmp_path):
    (tmp_path / name).write_text("1 2\n")
    with pytest.raises(lcd.LcdError, match=r"graph\.lcd"):
        lcd.convert(tmp_path / name, tmp_path / name)
    assert (tmp_path / name).read_text() == "1 2\n"


def test_the_command_converts_with_overrides_and_shows_a_bar(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    Path("calls.v2.txt").write_text("n:x:y\n5:a:b\n1:b:c\n7:c:a\n")
    Path("teams.txt").write_text("a b c\n")
    flags = "--separator : --header --columns x y --weight n --min-weight 2 --truth teams.txt"
    assert main(["convert", "calls.v2.txt", *flags.split()]) == 0
    out, err = capsys.readouterr()
    assert "Wrote calls.v2.lcd: 3 nodes, 2 edges" in out
    assert "[####" in err
    assert lcd.load("calls.v2.lcd").truth == [{"a", "b", "c"}]


def test_the_command_line_reads_a_pipe_and_moves_limits(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n2 3\n")))
    assert main(["info", "-", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["n_edges"] == 2
    assert main(["info", "-", "--limit", "file_bytes=5"]) == 2
    assert "the limit file_bytes is 5" in capsys.readouterr().err
