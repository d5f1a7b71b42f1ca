"""A card for each community: its name, its figures, whether it is real, and a way to keep it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from lcd_app.screens.explore.finding import MOST_CARDS, Finding
from lcd_app.session.choices import title_of
from lcd_app.session.several import JoinedRun, is_joint
from lcd_app.ui import text
from lcd_app.ui.canvas.component import mount
from lcd_core.arrays import Nodes
from lcd_core.drawing.captions import shortened
from lcd_core.drawing.truth import best_match
from lcd_core.errors import LcdError
from lcd_core.evaluation.measures import jaccard_f1
from lcd_core.insight.significance import ALPHA, written
from lcd_core.result import Result
from lcd_core.stages import counted, listed

LONGEST_NAME = 200
_MOST_SCORED = 200_000
_CONDUCTANCE = "The edges that leave it, over the sum of its degrees. Lower is better."
_MATCH = "Jaccard similarity to the nearest of the query's known groups. 1 is a perfect match."
_LIKENESS = "Jaccard similarity to the nearest known group, which the query is not in."
_REWIRING = "The method was run again on graphs with the same degrees and shuffled edges."


def community_cards(finding: Finding) -> None:
    result, findings = finding.result, finding.state.findings
    answer = f"{id(result):x}"

    def handle(event: Mapping[str, Any]) -> None:
        if event["answer"] != answer:
            return  # The card has since been replaced.
        number = event["number"]
        if event["kind"] == "single":
            finding.single_out(number)
        elif event["kind"] == "rename":
            findings.rename(result.members[number], event["name"][:LONGEST_NAME])
        elif event["kind"] == "keep":
            _keep(finding, number)
        elif event["kind"] == "test":
            finding.study.test_by_rewiring()

    colours = finding.colours()
    cards = [
        {
            "title": finding.names[number],
            "colour": colours[number],
            "facts": facts(result, number, finding.state.shown.known_group),
            "verdict": _verdict(finding, number),
            "kept": findings.find(members) is not None,
        }
        for number, members in enumerate(result.members[:MOST_CARDS])
    ]
    data = {"cards": cards, "chosen": finding.singled, "answer": answer}
    mount("cards", "lcd-cards", {**data, "longestName": LONGEST_NAME}, handle)


def notes(finding: Finding) -> None:
    result, problems = finding.result, finding.state.problems
    while problems:
        text.warning(problems.pop(0))
    if left_out := finding.state.shown.left_out:
        text.warning(left_out)
    if len(result.members) > MOST_CARDS:
        text.caption(f"The best {MOST_CARDS} of {len(result.members):,} communities.")
    group = finding.state.shown.known_group
    has_choice = group is not None or len(_groups_of_query(result)) > 1
    if has_choice and (score := overall_score(result, group)):
        text.caption(score)
    if is_joint(result):
        text.caption("This is one answer for your nodes together. Nearby lists their own.")
    for note in result.notes:
        (text.warning if result.limited else text.caption)(note)


def facts(result: Result, number: int, known_group: int | None = None) -> list[tuple[str, str]]:
    """Each a few words, and what they mean."""
    graph, members, query = result.graph, result.members[number], result.query_nodes
    found = [(counted(len(members), "node"), "")]
    held = np.isin(query, members).sum()
    if len(query) > 1 and not (is_joint(result) and held == len(query)):
        found.append((f"{held} of your {len(query)}", ""))
    found.append((f"conductance {result.conductances[number]:.3f}", _CONDUCTANCE))
    groups = _groups_of_query(result) if known_group is None else [known_group]
    nearest = best_match(graph, members)
    if len(result.members) > 1 and known_group is None and nearest and nearest[0] not in groups:
        groups = []  # A further community is told by what it is, not by what it is not.
    if groups:
        similarity, group = max((_jaccard(members, graph.true_sets[g]), g) for g in groups)
        name = shortened(graph.truth_names[group], 40)
        found.append((f"match {similarity:.2f} with {name}", _MATCH))
    elif nearest:
        name = shortened(graph.truth_names[nearest[0]], 40)
        found.append((f"most like {name} ({nearest[1]:.2f})", _LIKENESS))
    return found


def overall_score(result: Result, known_group: int | None = None) -> str:
    """Benchmark's score, unless it is the one card's match already."""
    known = result.graph.true_sets
    groups = _groups_of_query(result) if known_group is None else [known_group]
    if not groups or len(result.query_nodes) > 1 or len(groups) == len(result.members) == 1:
        return ""
    if known.sizes[groups].sum() > _MOST_SCORED:
        return ""
    score = jaccard_f1(
        [members.tolist() for members in result.members], [known[g].tolist() for g in groups]
    )
    against = "known group" if len(groups) == 1 else f"{len(groups)} known groups"
    return f"Jaccard F1 against the query's {against}: {score:.3f}"


def _groups_of_query(result: Result) -> list[int]:
    known = result.graph.true_sets
    return sorted({int(group) for node in result.query_nodes for group in known.holding(node)})


def _jaccard(first: Nodes, second: Nodes) -> float:
    shared = len(np.intersect1d(first, second, assume_unique=True))
    return shared / (len(first) + len(second) - shared)


def _verdict(finding: Finding, number: int) -> dict[str, Any]:
    verdict, test = finding.result.verdicts[number], finding.study.tasks.get("rewiring")
    p, meaning = verdict.p, verdict.text
    if not verdict.too_small:
        words = f"{verdict.headline} ({written(p)})."
    elif test is None:
        words = f"Is it real? {verdict.headline}."
    elif test.value is None:
        words = test.problem or "Running the rewiring test…"
    else:
        p, meaning = test.value[number], _REWIRING
        headline = "Unlikely to be chance" if p <= ALPHA else "Not shown to differ from chance"
        words = f"{headline} (rewiring test, {written(p)})."
    can_rerun = not isinstance(finding.result.run, JoinedRun)
    return {
        "text": words,
        "extent": verdict.extent,
        "meaning": meaning,
        "passed": p <= ALPHA,
        "testable": verdict.too_small and test is None and can_rerun,
    }


def _keep(finding: Finding, number: int) -> None:
    """A second press takes it back, unless that would lose the user's note."""
    state, result = finding.state, finding.result
    members = result.members[number]
    if kept := state.findings.find(members):
        if kept.note:
            state.problems.append(f"{kept.name} has a note. Remove it under Kept.")
        else:
            state.findings.remove(kept)
        return
    asked = listed([result.graph.at.label(node) for node in result.query_nodes.tolist()], 2)
    name = finding.name_of(members) or f"Around {asked}"
    steered = ", corrected" if state.steering else ""
    try:
        origin = f"{title_of(state.choice)} from {asked}{steered}"
        state.findings.keep(members, _unused(name, finding), origin)
    except LcdError as error:
        state.problems.append(str(error))


def _unused(name: str, finding: Finding) -> str:
    taken = {kept.name for kept in finding.state.findings.communities}
    candidates = [name, *(f"{name} ({count})" for count in range(2, len(taken) + 2))]
    return next(candidate for candidate in candidates if candidate not in taken)
