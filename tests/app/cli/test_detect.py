import json

import pytest

import lcd_core as lcd
from lcd_core.export.formats import FORMATS


def test_prints_each_community_with_its_size_and_conductance(lcd_command):
    status, out, _ = lcd_command("detect", "karate", 27, "--method", "solcd")
    assert status == 0
    # 27, 30 and 34 are a triangle with degrees 2, 4 and 17, so 17 of their 23 edge ends leave.
    assert "Community 1: 3 nodes, conductance 0.739" in out
    assert "27, 30, 34" in out


def test_json_is_the_library_result(lcd_command):
    out = lcd_command("detect", "karate", 9, "--method=c-mlc", "--set", "omega=none", "--json").out
    expected = lcd.detect(lcd.load("karate"), 9, method="c-mlc", omega=None)
    assert json.loads(out) == expected.to_dict()


def test_takes_labels_and_several_nodes(lcd_command):
    out = lcd_command("detect", "lesmis", "Valjean", "Javert", "--method", "ppr", "--json").out
    graph = lcd.load("lesmis")
    labels = {graph.at.label(graph.index(name)) for name in json.loads(out)["query"]}
    assert labels == {"Valjean", "Javert"}


def test_explanations_leave_the_json_whole(lcd_command):
    outcome = lcd_command(
        "detect", "karate", 9, "--method=solcd", "--json", "--explain", "--why=31"
    )
    result = lcd.detect(lcd.load("karate"), 9, method="solcd")
    assert json.loads(outcome.out)["method"] == "solcd"
    assert result.why(31) in outcome.err
    assert all(stage.text in outcome.err for stage in result.stages)


@pytest.mark.parametrize(
    ("extension", "sign"),
    {
        ".svg": b"<svg",
        ".png": b"\x89PNG",
        ".html": b"<html",
        ".csv": b"community,node",
        ".json": b'"format_version": 1',
        ".graphml": b"<graphml",
        ".GEXF": b"<gexf",
    }.items(),
)
def test_output_goes_by_extension(lcd_command, tmp_path, extension, sign):
    path = tmp_path / f"result{extension}"
    assert extension.lower() in FORMATS
    assert lcd_command("detect", "karate", 9, "--method=solcd", "--output", path).status == 0
    assert sign in path.read_bytes()[:500]


def test_output_never_replaces_the_graph(lcd_command, tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("source,target\na,b\n")
    outcome = lcd_command("detect", path, "a", "--output", tmp_path / "." / "edges.csv")
    assert outcome.status == 2
    assert "input" in outcome.err
    assert path.read_text() == "source,target\na,b\n"


def test_a_name_cannot_drive_the_terminal(lcd_command, tmp_path):
    path = tmp_path / "graph.json"
    nodes = [{"id": "a"}, {"id": "b\x1b[2J"}]
    path.write_text(json.dumps({"nodes": nodes, "links": [{"source": "a", "target": "b\x1b[2J"}]}))
    out = lcd_command("detect", path, "a", "--method=solcd").out
    assert "\x1b" not in out
    assert r"b\x1b[2J" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["karate", "99"], "no node '99'"),
        (["lesmis", "Valjan"], "Did you mean 'Valjean'"),
        (["karate", "1", "--method", "cmlc"], "Did you mean 'c-mlc'"),
        (["karate", "1", "--method=ppr", "--set", "alpha=2"], "alpha must be"),
        (["karate", "1", "--method=ppr", "--set", "alfa=0.5"], "no option 'alfa'"),
        (["karate", "1", "--method=ppr", "--set", "method=hk"], "no option 'method'"),
        (["karate", "1", "--set", "alpha"], "key=value"),
        (["karate", "1", "2", "--method=solcd"], "takes one node"),
        (["karate", "1", "--output", "result.docx"], ".graphml"),
        (["karate", "1", "--output", "no/such/result.csv"], "no folder"),
        (["missing.edges", "1"], "missing.edges"),
        (["karate"], "NODE"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(lcd_command, words, cause):
    status, out, err = lcd_command("detect", *words)
    assert (status, out) == (2, "")
    assert cause in err
    assert len(err.splitlines()) == 1
