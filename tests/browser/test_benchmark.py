import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import lcd_core as lcd
from lcd_core.evaluation.choices import default_methods

N_METHODS = len(default_methods())


def button(user, name):
    return user.page.get_by_role("button", name=name)


def choose(user, word):
    user.page.get_by_text(word, exact=True).click()
    user.settled()


def saved_rows(user):
    return pd.read_csv(io.BytesIO(user.download(button(user, "Rows (CSV)"))), dtype={"query": str})


def worst(user):
    return user.page.locator(".st-key-benchmark-worst")


def test_a_run_gives_the_librarys_rows_and_its_worst_query_opens_in_explore(visit):
    user = visit("/benchmark?graph=dolphins")
    user.page.get_by_label("How many").fill("7")
    button(user, "Run").click()
    rows, expected = saved_rows(user), lcd.evaluate(lcd.load("dolphins"), queries=7)
    assert rows["jaccard_f1"].tolist() == pytest.approx(expected["jaccard_f1"].tolist())
    expect(user.page.locator(".js-plotly-plot")).to_have_count(2)

    poorest = expected.loc[expected["jaccard_f1"].idxmin()]
    worst(user).get_by_role("button").first.click()
    user.answered(poorest["query"])
    assert f"method={poorest['method']}" in user.page.url


def test_a_stopped_sweep_keeps_its_rows_and_leads_to_the_generated_graph(visit):
    user = visit("/benchmark")
    choose(user, "Sweep mu")
    user.page.get_by_label("How many").fill("1000")
    button(user, "Run").click()
    expect(user.page.get_by_text(re.compile(r"[\d,]+ of [\d,]+ rows"))).to_be_visible()
    user.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    rows = saved_rows(user)
    assert 0 < len(rows) < 5 * 1000 * N_METHODS
    expect(user.page.get_by_text(f"stopped after {len(rows):,} of")).to_be_visible()

    poorest = rows.loc[rows["jaccard_f1"].idxmin()]
    worst(user).get_by_role("button").first.click()
    user.answered(poorest["query"])
    user.go_to("Benchmark")
    assert len(saved_rows(user)) == len(rows)


def test_a_listed_query_that_fails_is_a_row_with_its_reason(visit):
    user = visit("/benchmark")
    choose(user, "File")
    expect(user.page.get_by_text("One node a line")).to_be_visible()
    button(user, "Run").click()
    expect(user.page.get_by_text("Choose a file of queries")).to_be_visible()
    file = {"name": "queries.txt", "mimeType": "text/plain", "buffer": b"1\n=**nobody**\n"}
    user.page.locator("input[type=file]").set_input_files(file)
    expect(user.page.get_by_text("queries.txt")).to_be_visible()
    user.page.wait_for_timeout(500)
    user.settled()
    button(user, "Run").click()
    expect(worst(user)).to_contain_text("no node '=**nobody**'")
    expect(worst(user).get_by_role("button").first).to_be_disabled()
    assert set(saved_rows(user)["query"]) == {"1", "'=**nobody**"}


def test_a_generated_graph_serves_every_page_and_a_bad_setting_is_named(visit):
    user = visit("/benchmark")
    button(user, "Generate an LFR graph").click()
    size, generate = (
        user.page.locator(".st-key-lfr-n input"),
        button(user, re.compile("^Generate$")),
    )
    size.fill("80")
    generate.click()
    expect(user.page.get_by_text("max_community is 100, but n is 80")).to_be_visible()
    size.fill("300")
    generate.click()
    expected = lcd.generate_lfr(300)
    expect(user.page.get_by_text(f"300 nodes, {expected.n_edges:,} edges")).to_be_visible()
    user.page.keyboard.press("Escape")
    assert user.go_to("Explore").answered().position("300")
