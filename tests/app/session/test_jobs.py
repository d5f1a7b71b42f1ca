"""The work that the Seeds page does beside the page."""

import threading

import lcd_core as lcd
from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.covers import Covers
from lcd_app.session.jobs import Job
from lcd_core.seeding.tables import members_csv
from lcd_core.stages import Groups


def test_a_job_that_nobody_holds_stops():
    ended = threading.Event()

    def forever(status):
        try:
            while True:
                status.report("working")
        finally:
            ended.set()

    Job(forever)
    assert ended.wait(30)


def test_stopped_covers_go_on_when_asked_to():
    covers = Covers(lcd.load("dolphins"), {})
    covers.ask(["d"], 0)
    covers.stop()
    assert not covers.ask(["d"], 0)
    covers.rank_all()
    while covers.ask(["d"], 1):
        pass
    assert set(covers.found) == set(lcd.centralities())


def test_a_panel_of_a_large_graph_has_just_the_communities_in_view():
    found = lcd.cover(lcd.generate_lfr(5000), "ce")
    view = panels.view_around(found.graph, [found], panels.seed_of(found, 3))
    [panel] = panels.cover_panels(view, [found], truth=False)
    [groups] = [mark for mark in panel.marks if isinstance(mark, Groups)]
    visible = set(view.names)
    assert found.communities[3] <= visible
    assert set(groups.labels) == {
        f"Community {at + 1}" for at, members in enumerate(found.communities) if members & visible
    }


def test_the_members_file_marks_each_seed_once():
    lines = members_csv(lcd.cover(lcd.load("karate"))).decode().splitlines()
    assert [line for line in lines if line.endswith("True")] == ["1,34,True", "2,1,True"]
