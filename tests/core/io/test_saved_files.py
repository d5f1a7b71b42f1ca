"""Files as people save them, each with its right answer in expected.json."""

import io
import json
from pathlib import Path

import pytest

import lcd_core as lcd

INPUTS = Path(__file__).parent / "inputs"
GRAPHS = json.loads((INPUTS / "graphs/expected.json").read_text(encoding="utf-8"))
TRUTHS = json.loads((INPUTS / "truth/expected.json").read_text(encoding="utf-8"))


def as_given(path):
    return path


def without_a_name(path):
    return io.BytesIO(path.read_bytes())


def with_a_wrong_name(path):
    file = without_a_name(path)
    file.name = "data.gml" if path.suffix == ".csv" else "data.csv"
    return file


OPENERS = pytest.mark.parametrize("opened", [as_given, without_a_name, with_a_wrong_name])


@OPENERS
@pytest.mark.parametrize("name", [name for name in GRAPHS if "error" not in GRAPHS[name]])
def test_a_good_file_needs_no_options(name, opened):
    graph, expected = lcd.load(opened(INPUTS / "graphs" / name)), GRAPHS[name]
    assert (graph.n_nodes, graph.n_edges) == (expected["nodes"], expected["edges"])
    assert set(expected["has"]) <= set(graph.nodes)
    assert expected["edge"][1] in graph.neighbors(expected["edge"][0])


@pytest.mark.parametrize("name", [name for name in GRAPHS if "error" in GRAPHS[name]])
def test_a_broken_file_names_the_cause(name):
    with pytest.raises(lcd.LcdError, match=f"(?i){GRAPHS[name]['error']}"):
        lcd.load(without_a_name(INPUTS / "graphs" / name))


@OPENERS
@pytest.mark.parametrize("name", TRUTHS)
def test_ground_truth_is_read_with_or_without_its_graph(name, opened):
    path, expected = INPUTS / "truth" / name, sorted(map(sorted, TRUTHS[name]))
    assert sorted(map(sorted, lcd.load_communities(opened(path)))) == expected
    graph = lcd.load(INPUTS / "truth/graph.edges", truth=opened(path))
    assert sorted(map(sorted, graph.truth)) == expected


PATH_AS = {
    "csv": "source,target\na,b\nb,c",
    "json": '{"links": [{"source": "a", "target": "b"},\n{"source": "b", "target": "c"}]}',
    "python": "[('a', 'b'), ('b', 'c')]",
    "gml": 'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ]\n'
    "edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]",
}


@pytest.mark.parametrize("kind", PATH_AS)
@pytest.mark.parametrize("around", ["```{kind}\n{}\n```", "\n```\r\n{}\r\n```\r\n", "# mine\n\n{}"])
def test_fences_and_opening_comments_are_not_part_of_the_graph(kind, around):
    graph = lcd.load(io.BytesIO(around.format(PATH_AS[kind], kind=kind).encode()))
    assert sorted(graph.nodes) == ["a", "b", "c"]
    assert graph.n_edges == 2
    assert sorted(graph.neighbors("b")) == ["a", "c"]


def test_damaged_json_after_a_comment_gives_the_line_in_the_file():
    with pytest.raises(lcd.LcdError, match="at line 4"):
        lcd.load(io.BytesIO(b'// mine\n// too\n{"links":\n[}'))
