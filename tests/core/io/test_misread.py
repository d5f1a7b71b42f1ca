"""Files that an earlier reader got wrong in silence. See `inputs/misread/expected.json`."""

import json

import pytest

import lcd_core as lcd
from lcd_core.io.loading import read
from lcd_core.io.reading import Overrides, Reading
from tests.core.io.test_saved_files import INPUTS

FOLDER = INPUTS / "misread"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = {"nx_graph6.g6", "one_column_nodes.tsv", "matrix_blank_label.csv"}
ONLY_DOUBTED = {"biogrid_missing_ids.tab3.txt"}


def read_case(name, **overrides):
    case = CASES[name]
    reading = Reading(Overrides(**case.get("options", {}), **overrides))
    if "graph" in case:
        return read(FOLDER / case["graph"], reading, truth=FOLDER / name), reading
    return read(FOLDER / name, reading), reading


@pytest.mark.parametrize("name", sorted(CASES.keys() - REFUSED - ONLY_DOUBTED))
def test_the_file_is_read_rightly(name):
    case, (graph, _) = CASES[name], read_case(name)
    assert (graph.n_nodes, graph.n_edges) == (case["nodes"], case["edges"])
    for source, target in case["has_edge"]:
        assert graph.node(target).name in graph.neighbors(source)
    assert sorted(map(sorted, graph.truth)) == case.get("communities") or "graph" not in case
    assert case.get("attribute") in [None, *graph.attributes]
    assert not any(word in " ".join(graph.notes) for word in case.get("no_note_mentions", []))
    assert case.get("or_doubt") or graph.doubts == []


@pytest.mark.parametrize("name", sorted(REFUSED))
def test_the_refusal_names_the_cause(name):
    words = CASES[name].get("error_mentions") or CASES[name]["or_error_mentions"]
    with pytest.raises(lcd.LcdError, match="|".join(words)):
        read_case(name)


def test_a_missing_id_is_no_node():
    graph, _ = read_case("biogrid_missing_ids.tab3.txt")
    assert "-" not in graph
    assert "missing name" in graph.doubts[0]


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name].get("or_doubt")])
def test_every_choice_of_a_doubt_settles_it(name):
    graph, reading = read_case(name)
    assert graph.doubts == list(map(str, reading.doubts))
    assert set(graph.doubts) <= set(graph.notes)
    for doubt in reading.doubts:
        for _, overrides in doubt.choices:
            assert f"{next(iter(overrides))}=" in str(doubt)
            assert str(doubt) not in read_case(name, **overrides)[0].doubts
