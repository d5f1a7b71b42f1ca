from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import lcd_core as lcd
from lcd_core.drawing import palette


def offsets(user, name):
    """Where a node is within each panel."""
    corners = [panel.bounding_box() for panel in user.panels.all()]
    points = [user.position(name, panel) for panel in range(len(corners))]
    return [(x - box["x"], y - box["y"]) for (x, y), box in zip(points, corners, strict=True)]


def test_four_linked_panels(visit):
    user = visit("/compare?graph=karate&node=9").answered("9", panels=4)
    expect(user.page.locator(".lcd-title")).to_have_text(["C-MLC", "SOLCD", "LOCD", "S-MLC"])
    before = offsets(user, "17")[0]
    user.page.mouse.move(*user.position("3", panel=1))
    user.page.mouse.wheel(0, 100)
    user.settled().drag(user.position("17", panel=2), 0, 50)
    user.click_node("1", panel=3).answered("1", panels=4)
    after = offsets(user, "17")
    assert after[0] != pytest.approx(before, abs=20)
    assert all(point == pytest.approx(after[0], abs=1) for point in after)
    assert {user.colour_of("1", panel) for panel in range(4)} == {palette.QUERY}

    svg = ElementTree.fromstring(user.download(user.page.get_by_role("button", name="Save as SVG")))
    assert {"C-MLC", "SOLCD", "LOCD", "S-MLC"} <= {text.text for text in svg.findall(".//{*}text")}
    expect(user.page.get_by_test_id("stPlotlyChart")).to_contain_text("1.00")
    user.page.get_by_role("tab", name="Consensus").click()
    expect(user.panels.nth(4)).to_contain_text("4 of 4 methods")


def test_each_panel_has_its_papers_marks_its_picker_and_its_scores(visit):
    user = visit("/compare?graph=karate&node=9").answered("9", panels=4)
    for number, mark in enumerate(["Paths", "Must-member", "Representative"]):
        expect(user.panels.nth(number)).to_contain_text(mark)
    assert user.colour_of("31", 1) == palette.colour_of("yellow")
    # SOLCD's six nodes have 64 edge ends, and 44 of them leave.
    expect(user.panels.nth(1)).to_contain_text("0.688conductance")
    for number, panel in enumerate(user.panels.all()):
        box = panel.bounding_box()
        picker = user.page.locator(f".st-key-lcd-panel-{number}-method").bounding_box()
        assert 0 < picker["x"] - box["x"] < 20 and 0 < picker["y"] - box["y"] < 20

    user.page.get_by_text("Matched colours").click()
    expect(user.panels.nth(1)).not_to_contain_text("Must-member")
    assert user.colour_of("33", 1) in palette.COMMUNITIES
    assert "view=matched" in user.settled().page.url


def test_a_method_with_and_without_weights(visit):
    user = visit("/compare?graph=lesmis&node=Valjean&method=ppr&panel=ppr&panel=m").answered(
        None, 2
    )
    user.page.get_by_role("button", name="With and without weights").click()
    expect(user.panels.nth(1)).to_contain_text("Weight 1")
    expect(user.panels.nth(0)).to_contain_text("without weights")
    valjean = str(lcd.load("lesmis").node("Valjean").name)
    user.settled().page.mouse.move(*user.position(valjean, 1))
    expect(user.page.locator(".lcd-tooltip")).to_contain_text("Weight 31 to Cosette")


def test_a_method_against_itself_and_panels_that_come_and_go(visit):
    panels = "panel=ppr&panel=ppr:alpha=0.8&panel=solcd&view=matched"
    user = visit(f"/compare?graph=karate&node=1&node=2&{panels}").answered("1, 2", panels=3)
    expect(user.panels.nth(1)).to_contain_text("0.8")
    assert user.colour_of("4", 0) == user.colour_of("4", 1) == palette.COMMUNITIES[0]
    user.page.locator(".st-key-lcd-panel-2-remove button").first.click()
    expect(user.panels).to_have_count(2)
    user.page.get_by_role("button", name="Add a panel").click()
    expect(user.panels).to_have_count(3)


def test_the_graph_and_query_follow_from_page_to_page(visit):
    user = visit("/?graph=dolphins&node=2&method=solcd").answered("2")
    user.click_node("40").answered("40").go_to("Compare").answered("40", panels=4)
    user.click_node("15").answered("15", panels=4).go_to("Explore")
    expect(user.panels).to_have_count(1)
    expect(user.answered("15").panels).to_contain_text("Grin in dolphins")
