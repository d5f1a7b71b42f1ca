import json

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_app.screens.explore import members
from lcd_app.screens.explore.reading import Reading
from lcd_app.screens.explore.stage_charts import charts_of
from lcd_app.session.choices import choose
from lcd_core.arrays import as_nodes
from lcd_core.drawing import edits, palette
from lcd_core.drawing.picture import DOTTED_EDGE, Panel, Picture
from lcd_core.drawing.truth import best_match
from lcd_core.drawing.view import view_for, view_of
from lcd_core.stages import Curve, Groups, HeatMap, Scatter, community_groups
from tests.graphs import HOSTILE


def picture_of(reading, truth=False):
    view = view_for([reading.result])
    return Picture(view, reading.panel(view, choose(reading.result.method), truth, False, ""))


def read(graph, node, method, stage=None):
    reading = Reading.after(None, lcd.detect(graph, node, method))
    if stage:
        reading.go_to([each.title for each in reading.result.stages].index(stage))
    return reading


def filled(picture, colour):
    return {
        name
        for name, look in zip(picture.view.names, picture.looks, strict=True)
        if colour in look.fills
    }


def test_overlap_is_a_pie_and_a_node_in_none_is_blank(karate):
    groups = community_groups([as_nodes([0, 1, 2]), as_nodes([0, 2, 3])])
    picture = Picture(view_of(karate), Panel([groups], query=as_nodes([0])))
    first, second = palette.COMMUNITIES[:2]
    fills = [look.fills for look in picture.looks[:5]]
    assert fills == [(palette.QUERY,), (first,), (first, second), (second,), ()]
    labels = [key["label"] for key in picture.legend]
    assert labels == ["Query", "Community 1", "Community 2", "In several"]


def test_solcd_has_the_papers_colours(karate):
    reading = read(karate, 9, "solcd")
    picture, details = picture_of(reading), reading.result.details
    assert filled(picture, palette.colour_of("blue")) == details.may == {"1", "3", "33", "34"}
    assert filled(picture, palette.colour_of("yellow")) == details.must == {"31"}
    assert [(arrow.start + 1, arrow.end + 1) for arrow in picture.arrows] == [(9, 31)]
    inside = np.isin(picture.view.edges, reading.result.members[0])
    assert np.array_equal(picture.edge_kinds == DOTTED_EDGE, inside[:, 0] != inside[:, 1])


def test_karates_clubs_are_squares_and_triangles(karate):
    picture = picture_of(read(karate, 9, "solcd"), truth=True)
    for club, shape in zip(karate.truth, ("square", "triangle"), strict=True):
        assert {picture.looks[karate.index(name)].shape for name in club} == {shape}


def test_a_singled_out_c_mlc_community_is_green_and_alone(karate):
    reading = read(karate, 9, "c-mlc")
    reading.single_out(2)
    picture, green = picture_of(reading), palette.colour_of("green")
    assert filled(picture, green) == reading.result.communities[2] - {"9"}
    assert {fill for look in picture.looks for fill in look.fills} == {green, palette.QUERY}
    assert reading.colours()[2] == green


def test_a_singled_out_s_mlc_community_shows_its_memberships(karate):
    reading = read(karate, 1, "s-mlc")
    assert not any("scale" in key for key in picture_of(reading).legend)
    reading.single_out(0)
    assert sum("scale" in key for key in picture_of(reading).legend) == 1


def test_moving_the_cut_keeps_the_first_nodes_of_the_ranking(karate):
    reading = read(karate, 9, "c-mlc", "Sweep")
    line = edits.movable_cuts(reading.stage.marks)[1]
    reading.cuts[1] = 4
    expected = karate.at.name_set(line.order[:5]) - {"9"}
    assert filled(picture_of(reading), palette.COMMUNITIES[1]) == expected
    reading.go_to(0)
    assert reading.cuts == {}


def test_a_new_query_stays_at_its_stage_and_a_new_method_does_not(karate):
    reading = read(karate, 9, "c-mlc", "Centroids")
    assert Reading.after(reading, lcd.detect(karate, 1, "c-mlc")).stage.title == "Centroids"
    assert Reading.after(reading, lcd.detect(karate, 9, "solcd")).is_finished


@pytest.mark.parametrize("method", lcd.methods())
def test_every_stage_of_every_method_can_be_drawn(method, hostile, caves):
    lonely = lcd.load(np.zeros((3, 3)) + np.diag([1, 0], 1) + np.diag([1, 0], -1))
    for graph, node in [(hostile, HOSTILE[0]), (caves, 55), (lonely, 2)]:
        reading = read(graph, node, method)
        table, left_out = members.member_table(reading.result, None)
        assert len(table) + left_out == len(frozenset().union(*reading.result.communities))
        for number, stage in enumerate(reading.result.stages):
            reading.go_to(number)
            picture = picture_of(reading)
            assert json.dumps(picture.to_data(), allow_nan=False)
            assert picture.legend[0]["label"] == "Query"
            charts = charts_of(graph, picture.panel)
            assert len(charts) <= sum(isinstance(m, Curve | Scatter | HeatMap) for m in stage.marks)
            for chart in charts:
                assert "<img" not in repr(chart.to_dict())
            for group in edits.movable_cuts(stage.marks):
                reading.cuts = {group: 0}
                [groups] = [mark for mark in reading.marks if isinstance(mark, Groups)]
                assert len(groups.sets[group]) <= 2


def test_the_best_match_is_by_jaccard(karate):
    club = karate.true_sets[1]
    assert best_match(karate, club[:5]) == (1, 5 / len(club))
    assert best_match(lcd.load("lesmis"), club) is None


def test_the_member_table_begins_with_the_query_and_sorts_numbers_as_numbers(karate):
    table, _ = members.member_table(lcd.detect(karate, 9, "solcd"), None)
    assert table["Node"].to_pylist() == [9, 1, 3, 31, 33, 34]
    assert table["Role"].to_pylist()[:4] == ["Query", "May-member", "May-member", "Must-member"]
    assert table["Degree"].to_pylist() == [5, 16, 10, 4, 12, 17]


def test_attributes_reach_tooltips_and_the_member_table_without_hiding_a_column():
    network = nx.complete_graph(3)
    nx.set_node_attributes(network, {0: {"Degree": "PhD", "town": "Oslo"}, 2: {"Degree": "MSc"}})
    graph = lcd.load(network)
    lines = [["Degree: PhD", "town: Oslo"], [], ["Degree: MSc"]]
    assert view_of(graph).geometry["attributes"] == lines
    table, _ = members.member_table(lcd.detect(graph, 0, "m"), None)
    assert table["Degree"].to_pylist() == [2, 2, 2]
    assert table["Degree "].to_pylist()[::2] == ["PhD", "MSc"]
