"""Users' names stay text, and one user's graph stays theirs."""

import csv
import io
from itertools import combinations
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.graphs import HOSTILE

IMAGE = HOSTILE[0]


def hostile_file():
    file = io.StringIO()
    edges = [*combinations(HOSTILE, 2), *combinations("abcde", 2), (HOSTILE[-1], "a")]
    csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target"), *edges])
    return file.getvalue()


def test_names_stay_text_and_an_upload_stays_private(visit):
    user = visit("/?method=solcd").answered()
    page = user.upload("names.csv", hostile_file()).page
    expect(user.panels).to_contain_text("names.csv")
    assert set(HOSTILE) < set(user.answered().drawn_names())
    for name in HOSTILE:
        user.click_node(name).answered(name)
        expect(page.locator(".lcd-subtitle")).to_contain_text(name)
    page.mouse.move(*user.position(IMAGE))
    expect(page.locator(".lcd-tooltip .lcd-why")).to_contain_text(IMAGE)

    page.get_by_role("tab", name="Why?").click()
    for name in HOSTILE[:4]:
        page.get_by_placeholder("Why is this node").fill(name)
        page.get_by_placeholder("Why is this node").press("Enter")
        expect(page.get_by_test_id("stMarkdown").filter(has_text=f"{name} is")).to_be_visible()
    page.get_by_role("button", name="May-members").click()
    expect(page.get_by_test_id("stPlotlyChart")).to_contain_text("Influence")
    page.get_by_role("tab", name="Export").click()
    expect(page.get_by_test_id("stCode")).to_contain_text(repr(HOSTILE[-1]))
    ElementTree.fromstring(user.download(page.get_by_role("button", name="Save as SVG")))
    members = user.download(page.get_by_role("button", name="Members (CSV)")).decode("utf-8-sig")
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(members)) for cell in row)
    assert page.locator("img[src=x]").count() == 0

    other = visit(page.url.removeprefix(user.server.url).partition("&visit=")[0]).answered()
    expect(other.page.get_by_test_id("stAlert")).to_contain_text("uploaded in another visit")
    assert len(other.drawn_names()) == 34


def test_a_message_shows_what_was_typed(visit):
    typed = "<img src=x> **b** :red[c] :smile: $d$ www.e.org f@g.org -- h -> `i`"
    alert = visit(f"/?node={typed}").answered().page.get_by_test_id("stAlert")
    expect(alert).to_contain_text(typed)
    assert alert.locator("a, img, strong, code").count() == 0


def test_an_unreadable_upload_leaves_the_graph(visit):
    user = visit("/?graph=karate&node=9&method=solcd").answered("9").upload("empty.edges", "")
    expect(user.page.get_by_test_id("stAlert")).to_contain_text("empty.edges")
    assert user.answered("9").colour_of("34") != "#ffffff"
