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


def test_the_worst_query_has_the_tables_score_and_group_and_back_is_one_press(visit):
    user = visit("/benchmark?graph=football")
    button(user, "Run").click()
    rows, graph = saved_rows(user), lcd.load("football")
    poorest = rows.loc[rows["jaccard_f1"].idxmin()]
    [group] = graph.true_sets.holding(graph.index(poorest["query"]))
    name, score = graph.truth_names[group], poorest["jaccard_f1"]
    expect(worst(user)).to_contain_text(re.compile(rf"F1 {score:.3f}\. [^.]* against {name}"))
    worst(user).get_by_role("button").first.click()
    user.answered(poorest["query"])
    shown = re.compile(rf"match {score:.2f} with {name}|known group: {score:.3f}")
    expect(user.page.get_by_text(shown).first).to_be_visible()
    user.back()
    expect(worst(user)).to_be_visible()


def test_an_option_and_then_covers_are_swept(visit):
    user = visit("/benchmark")
    choose(user, "Values of a method's option")
    user.page.get_by_role("textbox", name="Values").fill("0.2, 1")
    button(user, "Run").click()
    assert set(saved_rows(user)["alpha"].dropna()) == {0.2, 1}
    choose(user, "Covers across generated graphs")
    button(user, "Run").click()
    expect(user.page.get_by_text("15 rows on 5 generated graphs")).to_be_visible()
    assert set(saved_rows(user)["centrality"]) == {"coredj", "ce", "d"}


def test_a_stopped_sweep_keeps_its_rows_and_leads_to_the_generated_graph(visit):
    user = visit("/benchmark")
    choose(user, "Methods across generated graphs")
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
