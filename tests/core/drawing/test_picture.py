import json

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.drawing import edits, palette
from lcd_core.drawing.attributes import colour_choices, size_choices
from lcd_core.drawing.collection import together
from lcd_core.drawing.picture import Panel, Picture
from lcd_core.drawing.strokes import DOTTED_EDGE
from lcd_core.drawing.truth import best_match
from lcd_core.drawing.view import view_for, view_of
from lcd_core.stages import community_groups
from tests.graphs import HOSTILE


def picture_of(result, singled=None, stage=-1, **looks):
    marks = result.stages[stage].marks
    if singled is not None:
        marks = edits.singled_out(marks, singled)
    panel = Panel(edits.with_scores_of(marks, singled), query=result.query_nodes, **looks)
    return Picture(view_for([result], scales=looks.get("scales", ())), panel)


def filled(picture, colour):
    pairs = zip(picture.view.names, picture.looks, strict=True)
    return {name for name, look in pairs if colour in look.fills}


def keys_of(picture):
    return [key.label for key in picture.legend]


def enclosed(picture, outline):
    """The nodes from which a ray crosses the outline an odd number of times."""
    points = picture.view.points
    crossings = np.zeros(len(points), dtype=int)
    for loop in outline.loops:
        rows = np.reshape(loop, (-1, 3))
        corners = points[rows[:, 0].astype(int)] + rows[:, 1:]
        for (x1, y1), (x2, y2) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            if y1 != y2:
                at = x1 + (points[:, 1] - y1) * (x2 - x1) / (y2 - y1)
                crossings += ((y1 > points[:, 1]) != (y2 > points[:, 1])) & (at > points[:, 0])
    return set(picture.view.nodes[crossings % 2 == 1].tolist())


def test_overlap_is_a_pie_and_a_node_in_none_is_blank(karate):
    groups = community_groups([as_nodes([0, 1, 2]), as_nodes([0, 2, 3])])
    picture = Picture(view_of(karate), Panel([groups], query=as_nodes([0])))
    first, second = palette.COMMUNITIES[:2]
    fills = [look.fills for look in picture.looks[:5]]
    assert fills == [(palette.QUERY,), (first,), (first, second), (second,), ()]
    assert keys_of(picture) == ["Query", "Community 1", "Community 2", "In several"]


def test_solcd_has_the_papers_colours(karate):
    result = lcd.detect(karate, 9, "solcd")
    picture, details = picture_of(result), result.details
    assert filled(picture, palette.colour_of("blue")) == details.may == {"1", "3", "33", "34"}
    assert filled(picture, palette.colour_of("yellow")) == details.must == {"31"}
    assert [(arrow.start + 1, arrow.end + 1) for arrow in picture.arrows] == [(9, 31)]
    inside = np.isin(picture.view.edges, result.members[0])
    assert np.array_equal(picture.edge_kinds == DOTTED_EDGE, inside[:, 0] != inside[:, 1])


def test_karates_clubs_are_squares_and_triangles_under_their_names(karate):
    picture = picture_of(lcd.detect(karate, 9, "solcd"), truth=True)
    for club, shape in zip(karate.truth, ("square", "triangle"), strict=True):
        assert {picture.looks[karate.index(name)].shape for name in club} == {shape}
    assert keys_of(picture)[-2:] == ["Known: Mr. Hi", "Known: Officer"]


def test_a_singled_out_c_mlc_community_is_green_and_alone(karate):
    result = lcd.detect(karate, 9, "c-mlc")
    picture, green = picture_of(result, singled=2), palette.colour_of("green")
    assert filled(picture, green) == result.communities[2] - {"9"}
    assert {fill for look in picture.looks for fill in look.fills} == {green, palette.QUERY}


def test_a_singled_out_s_mlc_community_shows_its_memberships(karate):
    result = lcd.detect(karate, 1, "s-mlc")
    for singled, scales in [(None, 0), (0, 1)]:
        assert sum("Membership" in key for key in keys_of(picture_of(result, singled))) == scales


@pytest.mark.parametrize("method", lcd.methods())
def test_every_stage_of_every_method_can_be_drawn(method, hostile, caves):
    lonely = lcd.load(np.zeros((3, 3)) + np.diag([1, 0], 1) + np.diag([1, 0], -1))
    for graph, node in [(hostile, HOSTILE[0]), (caves, 55), (lonely, 2)]:
        result = lcd.detect(graph, node, method)
        view = view_for([result])
        for stage in result.stages:
            picture = Picture(view, Panel(stage.marks, query=result.query_nodes))
            assert json.dumps(picture.to_data(), allow_nan=False)
            assert keys_of(picture)[0] == "Query"


@pytest.mark.parametrize(("name", "node"), [("karate", 9), ("football", 10), ("netscience", 34)])
def test_an_outline_holds_the_members_and_nobody_else(name, node):
    result = lcd.detect(lcd.load(name), node, "locd")
    picture = picture_of(result, outlines=True)
    found = [enclosed(picture, outline) for outline in picture.outlines]
    assert found == [set(nodes.tolist()) for nodes in result.members]


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_a_few_nodes_far_apart_get_one_outline(size):
    graph = lcd.load(nx.disjoint_union(nx.complete_graph(size), nx.path_graph(400)))
    picture = Picture(*together(graph, [("Few", "#112233", as_nodes(range(size)))]))
    [outline] = picture.outlines
    assert len(outline.loops) == 1 and enclosed(picture, outline) == set(range(size))


def test_an_empty_collection_is_an_empty_picture(caves):
    for graph in (lcd.load("football"), caves):
        assert keys_of(Picture(*together(graph, [("None", "#112233", as_nodes([]))]))) == []


def test_scales_are_nested_outlines_and_the_chosen_one_is_solid(caves):
    scales = [as_nodes(range(100, 110)), as_nodes(range(100, 130)), as_nodes(range(80, 150))]
    query = scales[0][:1]
    view = view_of(caves, query, [scales[1]], scales=scales)
    picture = Picture(view, Panel([community_groups([scales[1]])], query=query, scales=scales))
    widest_first = [enclosed(picture, outline) for outline in picture.outlines]
    assert widest_first[::-1] == [set(nodes.tolist()) for nodes in scales]
    assert [outline.ink.dotted for outline in picture.outlines] == [True, False, True]
    assert keys_of(picture)[-1] == "Scales: 10, 30, 70 nodes"


@pytest.fixture(scope="module")
def town():
    network = nx.path_graph(4)
    nx.set_node_attributes(network, {0: "baker", 1: "smith", 2: "baker"}, "trade")
    nx.set_node_attributes(network, {0: 0.5, 1: 2.5, 2: 4.5, 3: 4.5}, "wealth")
    return lcd.load(network)


def test_colour_by_an_attribute_turns_the_community_into_an_outline(town):
    groups = community_groups([as_nodes([0, 1])])
    picture = Picture(view_of(town), Panel([groups], colour_by="trade"))
    baker, smith = palette.COMMUNITIES[:2]
    assert [look.fills for look in picture.looks] == [(baker,), (smith,), (baker,), ()]
    assert [look.faint for look in picture.looks] == [False, False, True, True]
    assert enclosed(picture, picture.outlines[0]) == {0, 1}
    assert keys_of(picture) == ["Community 1", "trade:", "baker", "smith", "No value"]


def test_amounts_get_a_scale_and_an_area(town):
    picture = Picture(view_of(town), Panel(colour_by="wealth", size_by="wealth"))
    low, _, middle, _, high = palette.SCALE
    assert [look.fills[0] for look in picture.looks] == [low, middle, high, high]
    areas = [look.size**2 for look in picture.looks]
    assert areas[1] - areas[0] == pytest.approx(areas[2] - areas[1]) and areas[1] > areas[0]
    assert keys_of(picture) == ["wealth: 0.5 to 4.5"] * 2
    assert (colour_choices(town), size_choices(town)) == (["trade", "wealth"], ["Degree", "wealth"])
    with pytest.raises(lcd.LcdError, match="It can be Degree and wealth"):
        Picture(view_of(town), Panel(size_by="trade"))


def test_amounts_of_both_signs_get_a_scale_with_zero_in_its_middle():
    network = nx.path_graph(3)
    nx.set_node_attributes(network, {0: -1.25, 1: 0.0, 2: 2.5}, "change")
    picture = Picture(view_of(lcd.load(network)), Panel(colour_by="change"))
    _, half_below, zero, _, above = palette.SIGNED_SCALE
    assert [look.fills[0] for look in picture.looks] == [half_below, zero, above]


def test_rulings_and_doubts_get_badges(karate):
    panel = Panel(keep=as_nodes([1]), drop=as_nodes([2]), doubtful=as_nodes([3]))
    picture = Picture(view_of(karate), panel)
    signs = [picture.glyphs[look].coats[-1].text for look in picture.look_of[:5]]
    assert signs == ["", "+", "×", "?", ""]
    assert keys_of(picture) == ["Ruled in", "Ruled out", "Worth asking about"]


def test_weights_and_directions_show_only_when_asked_for():
    arcs = nx.DiGraph()
    arcs.add_weighted_edges_from([(0, 1, 1), (2, 1, 5), (2, 3, 4), (3, 2, 5)])
    view = view_of(lcd.load(arcs))
    plain = Picture(view, Panel()).to_data()
    assert (plain["weights"], plain["directions"], len(plain["inks"])) == (None, None, 1)
    picture = Picture(view, Panel(weights=True, arrowheads=True))
    assert (picture.to_data()["weights"], view.directions) == ([1, 5, 9], [1, 2, 3])
    light, middle, heavy = (picture.strokes.inks[at] for at in picture.strokes.ink_of)
    assert light.width < middle.width < heavy.width and light.alpha < middle.alpha < heavy.alpha
    assert (keys_of(picture)[0], keys_of(picture)[-1]) == ("Weight 1", "9")


def weighted_clique(size, weight_of):
    """With a far heavier edge outside it."""
    edges = nx.complete_graph(size).edges
    graph = nx.Graph((u, v, {"weight": weight_of(u, v)}) for u, v in edges)
    graph.add_weighted_edges_from([(0, size, 1), (size, size + 1, 1e6)])
    view, members = view_of(lcd.load(graph)), as_nodes(range(size))
    picture = Picture(view, Panel([community_groups([members])], weights=True))
    inks = [picture.strokes.inks[at] for at in picture.strokes.ink_of[picture.edge_kinds >= 0]]
    return picture, np.array([ink.width * ink.alpha for ink in inks])


def test_the_scale_of_weights_spans_the_answer_and_not_its_context():
    picture, amounts = weighted_clique(5, lambda u, v: u + v)
    assert (keys_of(picture)[-3], keys_of(picture)[-1]) == ("Weight 1", "7")
    assert amounts.max() > 5 * amounts.min()


def test_many_heavy_edges_are_each_drawn_lighter():
    few, many = (weighted_clique(n, lambda u, v: 1 if v == 1 else 999)[1] for n in (5, 40))
    assert many.max() < few.max() / 4


def test_in_a_dense_community_every_member_keeps_a_strong_edge():
    graph = lcd.load(nx.gnp_random_graph(70, 0.6, seed=1))
    everyone = as_nodes(range(70))
    view = view_of(graph, everyone[:1], [everyone])
    strokes = Picture(view, Panel([community_groups([everyone])], query=everyone[:1])).strokes
    weak, strong = strokes.inks
    edges = view.edges[strokes.ink_of == 1]
    assert strong.alpha > 2 * weak.alpha
    assert len(np.unique(edges)) == 70 and len(edges) < graph.n_edges / 5
    assert (edges == 0).sum() == graph.at.degree(0)


def test_kept_communities_have_their_own_names_and_colours(caves):
    kept = [("Near", "#112233", as_nodes(range(12))), ("Far", "#445566", as_nodes(range(10, 20)))]
    picture = Picture(*together(caves, kept))
    assert keys_of(picture) == ["Near", "Far", "In several"]
    assert filled(picture, "#112233") & filled(picture, "#445566") == {"10", "11"}
    assert picture.panel.subtitle == "20 nodes · 2 in several"


def test_the_best_match_is_by_jaccard(karate):
    club = karate.true_sets[1]
    assert best_match(karate, club[:5]) == (1, 5 / len(club))
    assert best_match(lcd.load("lesmis"), club) is None


def test_attributes_reach_tooltips(town):
    assert view_of(town).geometry["attributes"][2:] == [
        ["trade: baker", "wealth: 4.5"],
        ["wealth: 4.5"],
    ]
