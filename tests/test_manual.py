"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import lcd_core as lcd
from lcd_app.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def code_of(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return "\n".join(re.findall(f"```{language}\n(.*?)```", text, re.DOTALL))


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_the_python_examples_find_communities_of_the_query(page):
    names = {}
    exec(code_of(page, "python"), names)
    assert {"9" in community for community in names["result"].communities} == {True}


def test_the_tutorial_prints_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code_of("docs/tutorial.md", "python"), {})
    session = code_of("docs/tutorial.md", "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, "tutorial", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted and not outcome.failed
    assert (tmp_path / "toledo.pdf").read_bytes().startswith(b"%PDF")


def test_the_commands_succeed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = filter(None, code_of("docs/command-line.md", "sh").splitlines())
    assert {main(shlex.split(line)[1:]) for line in lines} == {0}


def test_the_example_method_works(monkeypatch):
    names, graph = {"__name__": __name__}, lcd.load("karate")
    exec(code_of("docs/architecture.md", "python"), names)
    monkeypatch.setattr("lcd_core.detection.get_method", {"circle": names["METHOD"]}.get)
    result = lcd.detect(graph, 1, "circle")
    assert result.communities == [{"1", *graph.neighbors("1")}]
    assert result.stages[-1].text == "The circle has 17 nodes."


def test_every_method_is_in_the_manual():
    text = (ROOT / "docs/methods.md").read_text(encoding="utf-8")
    assert [name for name in lcd.methods() if f"`{name}`" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    def anchors(file):
        text = (page.parent / file if file else page).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.+)", text.lower(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\((?!https:)([^)#]*)#([^)]+)", page.read_text(encoding="utf-8"))
    assert [(file, anchor) for file, anchor in links if anchor not in anchors(file)] == []
