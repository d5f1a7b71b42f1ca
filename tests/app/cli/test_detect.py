import json
import re
from xml.etree import ElementTree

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
        ".pdf": b"%PDF",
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


def test_weights_steering_and_scales_are_the_librarys(lcd_command):
    flags = ["--weights", "--keep", "Myriel", "Cosette", "--drop", "Javert", "--scales"]
    rulings = {"keep": ["Myriel", "Cosette"], "drop": ["Javert"]}
    result = lcd.detect(lcd.load("lesmis"), "Valjean", weights=True, **rulings)
    saved = json.loads(lcd_command("detect", "lesmis", "Valjean", *flags, "--json").out)
    assert saved == result.to_dict(scales=True)
    assert list(map(frozenset, saved["scales"])) == result.scales
    out = lcd_command("detect", "lesmis", "Valjean", *flags).out
    assert re.findall(r"Scale \d.*?: (\d+) node", out) == [str(len(s)) for s in result.scales]
    assert "Kept out: 28 (Javert)" in out


def test_says_in_words_how_sure_and_how_large_a_community_is(lcd_command, tmp_path):
    (tmp_path / "two.txt").write_text("a b\nb c\nc a\nx y\n")
    out = lcd_command("detect", tmp_path / "two.txt", "a", "--method=solcd").out
    assert "too small for that test" in out
    assert "This is a whole component" in out


def test_a_figure_gets_its_title_and_size_and_a_table_beside_it_is_written(lcd_command, tmp_path):
    outputs = ["--output", tmp_path / "figure.svg", "--output", tmp_path / "members.csv"]
    flags = ["--method=solcd", "--title", "A & B", "--size", "640x480", "--label-size", 9]
    assert lcd_command("detect", "karate", 9, *flags, *outputs).status == 0
    figure = ElementTree.parse(tmp_path / "figure.svg").getroot()
    assert (float(figure.get("width")), float(figure.get("height"))) == (640, 480)
    assert "A & B" in figure.itertext()
    assert (tmp_path / "members.csv").read_text().startswith("community,node")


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
        (["karate", "1", "--method=ppr", "--keep", "2"], "can't be steered"),
        (["karate", "1", "--keep", "2", "--drop", "2"], "can't be dropped"),
        (["karate", "1", "--output", "result.csv", "--title", "Mine"], "--title is for a figure"),
        (["karate", "1", "--output", "figure.svg", "--size", "big"], "size"),
        (["missing.edges", "1"], "missing.edges"),
        (["karate"], "NODE"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(lcd_command, words, cause):
    status, out, err = lcd_command("detect", *words)
    assert (status, out) == (2, "")
    assert cause in err
    assert len(err.splitlines()) == 1
