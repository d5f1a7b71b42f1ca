from itertools import combinations

import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.drawing.labelling import labels_on
from lcd_core.drawing.pens import text_width
from lcd_core.drawing.picture import Panel, Picture
from lcd_core.drawing.sheet import Sheet
from lcd_core.drawing.view import view_for


@pytest.mark.parametrize("size", [(1000, 680), (400, 420)])
@pytest.mark.parametrize("name", ["football", "polbooks", "lesmis"])
def test_labels_stay_apart_and_each_is_nearest_to_its_node_or_has_a_line(name, size):
    graph = lcd.load(name)
    result = lcd.detect(graph, graph.nodes[int(np.diff(graph.indptr).argmax())], "ppr")
    view = view_for([result])
    picture = Picture(view, Panel(result.stages[-1].marks, query=result.query_nodes))
    sheet = Sheet(view.geometry, picture.to_data(), size, (60, 40, 60))
    query, *others = labels_on(sheet, [])
    assert query.text == graph.at.label(result.query_nodes[0]) and len(others) >= 3

    def half_of(label):
        return np.array([text_width(label.text, label.type.size), label.type.size]) / 2

    for one, other in combinations(others, 2):
        assert (np.abs((one.x - other.x, one.y - other.y)) >= half_of(one) + half_of(other)).any()
    members = view.places(result.members[0])
    for label in others:
        outside = np.abs(sheet.points[members] - (label.x, label.y)) - half_of(label)
        gaps = np.hypot(*np.maximum(outside, 0).T) - sheet.radii[members]
        assert gaps.min() > 0
        if label.leader is None and label.type.colour == "ink":
            assert view.labels[members[gaps.argmin()]].startswith(label.text.rstrip("…"))
