import threading
import time
from concurrent.futures import wait

import pytest

from lcd_app.screens.compare import panels, summary
from lcd_app.session import answers
from lcd_app.session.answers import MOST_KEPT, Answers
from lcd_app.session.choices import choose
from lcd_app.session.viewing import Looks
from lcd_core.arrays import as_nodes
from lcd_core.detection import detect_at
from lcd_core.drawing.matching import matched_colours
from lcd_core.drawing.view import view_of
from lcd_core.stopping import Stopped, check_stopped

NINE, FOREVER = as_nodes([8]), 300


def test_a_slow_method_and_a_broken_one_hold_up_no_other(karate, monkeypatch):
    released = threading.Event()

    def troubled(graph, query, method, options, *ruled):
        if method == "hk":
            raise ZeroDivisionError("oops")
        if method == "ppr":
            released.wait(FOREVER)
        return detect_at(graph, query, method, options, *ruled)

    monkeypatch.setattr(answers, "detect_several", troubled)
    kept, choices = Answers(karate), [choose("ppr"), choose("hk"), choose("solcd")]
    wait([answer.work for answer in kept.get(NINE, choices, 0)[1:]])
    slow, broken, fine = kept.get(NINE, choices, 0)
    drawn = panels.side_by_side(view_of(karate), NINE, [slow, broken, fine], Looks(), "marks")
    assert [panel.pending for panel in drawn] == [True, False, False]
    assert "ZeroDivisionError: oops" in drawn[1].status
    assert drawn[2].subtitle == "1 community of 6 nodes"
    assert [len(row) > 1 for row in summary.table_rows(karate, NINE, [slow, broken, fine])] == [
        False,
        False,
        True,
    ]
    released.set()
    assert kept.get(NINE, choices, FOREVER)[0].result.method == "ppr"


def test_only_the_last_few_answers_are_kept(karate):
    kept, choices = Answers(karate), [choose("solcd")]
    first = [kept.get(as_nodes([node]), choices, FOREVER)[0] for node in range(34)]
    assert len(kept) == MOST_KEPT
    assert kept.get(as_nodes([33]), choices, 0) == first[33:]


@pytest.mark.parametrize("ending", ["superseded", "left", "dropped"])
def test_a_query_that_nobody_waits_for_is_stopped(karate, monkeypatch, ending):
    started = threading.Event()

    def endless(*_):
        started.set()
        while True:
            check_stopped()
            time.sleep(0.001)

    monkeypatch.setattr(answers, "detect_several", endless)
    kept = Answers(karate)
    work = kept.get(NINE, [choose("ppr")], 0)[0].work
    assert started.wait(FOREVER)
    monkeypatch.undo()
    if ending == "superseded":
        kept.get(NINE, [choose("solcd")], 0)
    elif ending == "left":
        kept.stop()
    else:
        del kept
    assert isinstance(work.exception(FOREVER), Stopped)


def test_matching_communities_share_a_colour_whatever_their_order():
    left, right, far = (as_nodes([0, *range(start, start + 10)]) for start in (1, 11, 21))
    found = [[left, right], [right[:-2], far, left], [far[:-1]], [left, left[:-1]]]
    colours = matched_colours(found, as_nodes([0]))
    assert colours[:3] == [[0, 1], [1, 2, 0], [2]]
    assert colours[3] == [0, 3]


def test_agreement_and_votes(karate):
    """SOLCD gives 9 the members 1, 3, 9, 31, 33 and 34."""
    choices = [choose("solcd"), choose("solcd"), choose("ppr")]
    found = Answers(karate).get(NINE, choices, FOREVER)
    ours, theirs = found[0].result.communities[0], found[2].result.communities[0]
    scores = summary.agreement(found)
    assert scores[0, 1] == 1
    assert scores[0, 2] == scores[2, 0] == pytest.approx(len(ours & theirs) / len(ours | theirs))
    [groups] = panels.votes(view_of(karate), NINE, found, False).marks
    assert list(map(karate.at.name_set, groups.sets)) == [
        ours & theirs,
        ours - theirs,
        theirs - ours,
    ]
