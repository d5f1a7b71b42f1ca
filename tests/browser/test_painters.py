"""The browser's painter and Python's make the same strokes from one picture."""

import json

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.drawing.painter import paint
from lcd_core.drawing.picture import Panel, Picture
from lcd_core.drawing.sheet import Sheet
from lcd_core.drawing.view import view_for
from lcd_core.drawing.web import bundle

INSETS = (60, 40, 50)
RECORDER = """
globalThis.strokesOf = (geometry, picture, width, height, [top, side, bottom]) => {
  const points = geometry.ids.map((_, at) => ({ x: geometry.points[2 * at], y: geometry.points[2 * at + 1] }));
  const box = { width, height, insets: { top, side, bottom }, camera: { x: 0, y: 0, zoom: 1 } };
  const strokes = [];
  const pen = new Proxy({}, { get: (_, kind) => (...parts) => strokes.push([kind, ...parts]) });
  paint(pen, sheetOf(geometry, picture, points, box), STYLE.themes.light);
  return JSON.stringify(strokes);
};
"""  # noqa: E501


class RecordingPen:
    def __init__(self):
        self.strokes = []

    def __getattr__(self, kind):
        return lambda *parts: self.strokes.append([kind, *parts[:-1], parts[-1]._asdict()])


def numbers_in(parts):
    if isinstance(parts, list | tuple | np.ndarray):
        return [number for part in parts for number in numbers_in(part)]
    return [parts]


def words_and_numbers(stroke):
    kind, *parts, ink = stroke
    text = parts.pop(0) if kind == "text" else ""
    words = [
        ink.get(name) or None for name in ("fill", "stroke", "dotted", "colour", "bold", "halo")
    ]
    sizes = [ink.get(name, 1) for name in ("width", "alpha", "size")]
    return [kind, text, *words], numbers_in(parts) + sizes


def pictures():
    karate = lcd.load("karate")
    arcs = nx.gnp_random_graph(24, 0.15, seed=2, directed=True)
    nx.set_edge_attributes(arcs, {(u, v): 1 + u * v for u, v in arcs.edges}, "weight")
    rulings = {"keep": as_nodes([2]), "drop": as_nodes([3]), "doubtful": as_nodes([4])}
    for result, looks in [
        (lcd.detect(karate, 9, "c-mlc"), {"truth": True, "outlines": True, **rulings}),
        (lcd.detect(karate, 9, "solcd"), {"numbers": True, "colour_by": "club"}),
        (lcd.detect(lcd.load("polbooks"), 9, "ppr"), {"size_by": "Degree", "label_size": 14}),
        (lcd.detect(lcd.load(nx.gnp_random_graph(60, 0.6, seed=1)), 0, "solcd"), {}),
        (lcd.detect(lcd.load(arcs), 0, "ppr"), {"weights": True, "arrowheads": True}),
    ]:
        panel = Panel(result.stages[-1].marks, query=result.query_nodes, **looks)
        yield Picture(view_for([result]), panel)


def test_the_two_painters_agree(browser, tmp_path):
    (tmp_path / "recorder.js").write_text(RECORDER)
    page = browser.new_page()
    page.add_script_tag(content=bundle.script(tmp_path / "recorder.js"))
    for picture in pictures():
        geometry, data = json.loads(json.dumps([picture.view.geometry, picture.to_data()]))
        for size in [(1100, 700), (560, 380)]:
            pen = RecordingPen()
            paint(pen, Sheet(geometry, data, size, INSETS))
            call = "(given) => strokesOf(...JSON.parse(given))"
            theirs = json.loads(page.evaluate(call, json.dumps([geometry, data, *size, INSETS])))
            assert len(theirs) == len(pen.strokes) > len(picture.looks)
            for one, other in zip(pen.strokes, theirs, strict=True):
                (words, numbers), expected = words_and_numbers(one), words_and_numbers(other)
                # Each measures text with its own ruler.
                slack = 0.5 if words[0] == "text" else 1e-6
                assert (words, numbers) == (expected[0], pytest.approx(expected[1], abs=slack))
    page.close()
