import csv
import io
import json

from playwright.sync_api import expect

import lcd_core as lcd
from lcd_core.drawing.palette import COMMUNITIES, THEMES
from tests.browser.driver import serving


def test_karate_is_drawn_like_the_papers_figure_and_a_click_leads_to_explore(visit):
    user = visit("/seeds")
    expect(user.panels.first).to_contain_text("2 seeds, 2 communities")
    expect(user.panels.first).to_contain_text("85%covered")
    user.settled()
    assert {user.colour_of("1"), user.colour_of("34")} == set(COMMUNITIES[:2])
    assert user.colour_of("34", panel=1) == user.colour_of("34")
    assert user.colour_of("12") == THEMES["light"]["blank"]
    for key in ("Seed", "In several", "In none", "Officer"):
        expect(user.panels.first).to_contain_text(key)

    user.click_node("25", panel=1).answered("25")
    assert "/seeds" not in user.page.url


def test_centralities_stand_side_by_side_and_all_are_ranked(visit):
    user = visit("/seeds?graph=football")
    user.page.get_by_role("button", name="Add a panel").click()
    expect(user.panels.nth(2)).to_contain_text("12 seeds")
    user.page.get_by_text("Known groups beside").click()
    expect(user.panels.nth(3)).to_contain_text("12 communities")

    user.page.get_by_role("button", name="Download").click()
    ranking = user.download(user.page.get_by_role("button", name="Ranking (CSV)")).decode()
    graph = lcd.load("football")
    assert {
        row["centrality"]: int(row["seeds"]) for row in csv.DictReader(io.StringIO(ranking))
    } == {name: len(lcd.find_seeds(graph, name)) for name in lcd.centralities()}
    saved = user.download(user.page.get_by_role("button", name="Degree: cover (JSON)"))
    assert json.loads(saved) == lcd.cover(graph, "d").to_dict()


def test_a_large_graph_is_seen_around_a_node_and_ranked_on_request(visit, tmp_path):
    lcd.convert(lcd.generate_lfr(45_000), tmp_path / "large.lcd")
    with serving(str(tmp_path / "large.lcd")) as server:
        user = visit("/seeds", at=server)
        expect(user.panels.nth(1)).to_contain_text("of 45,000 nodes")
        search = user.page.get_by_placeholder("Go to a node")
        search.fill("31415")
        search.press("Enter")
        expect(user.page.get_by_text("The picture is around 31415")).to_be_visible()
        assert user.settled().position("31415")

        user.page.get_by_role("button", name="Rank all 11").click()
        expect(user.page.get_by_test_id("stDataFrame").locator("tbody tr")).to_have_count(11)
