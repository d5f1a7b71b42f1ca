"""Projects, saved results and stored visits."""

import io
import json
import os
import random
import time
import zipfile
from pathlib import Path

import pytest

import lcd_core as lcd
from lcd_app.cli import app, main
from lcd_app.session import links, records, sources, visits
from lcd_app.session.opening import open_saved
from lcd_app.session.projects import write_project
from lcd_app.session.state import Session
from lcd_app.session.store import Store
from lcd_app.session.visits import Visits
from lcd_core.arrays import as_nodes

HERE = Path(__file__).parent
RELEASED = HERE.parents[1] / "released" / "0.1.0"
EDGES = "from,to,weight\n" + "".join(
    f"{a},{b},{weight}\n"
    for a, b, weight in ("ab3", "bc3", "ac4", "cd1", "de2", "ef5", "df2", "fg2", "eg3")
)
NOTE = "=SUM(A1) <b>é</b>\nsecond line"


def work_on(state):
    state.use_own(lcd.load(EDGES), "mine.csv", {"weight": "weight"})
    state.ask([4])
    state.use_min_weight(2)
    state.use_method("kith", {"weights": True})
    state.steer(3, False)
    state.findings.keep(as_nodes([0, 1, 2]), "Left", "Kith from a").note = NOTE
    state.findings.rename(as_nodes([4, 5, 6]), "Right")
    state.findings.use_gene_sets(state.graph, "sets.gmt", b"First\t\ta\tb\tz\n")
    state.looks.outlines, state.looks.title = True, "A figure"
    return state


def assert_is_that_work(state):
    assert state.problems == []
    assert state.source.graph.to_frame().equals(lcd.load(EDGES).to_frame())
    assert (state.source.file, state.source.load_options) == ("mine.csv", {"weight": "weight"})
    assert (state.query.tolist(), state.min_weight, state.graph.n_edges) == ([4], 2, 8)
    assert (state.choice.label, state.steering.drop.tolist()) == ("kith:weights=true", [3])
    [kept] = state.findings.communities
    assert (kept.name, kept.note, kept.origin) == ("Left", NOTE, "Kith from a")
    assert (kept.members.tolist(), kept.colour) == ([0, 1, 2], "#3d8fd6")
    assert state.findings.name_of(as_nodes([4, 5, 6])) == "Right"
    assert state.findings.gene_sets.matched.sets[0].tolist() == [0, 1]
    assert (state.looks.outlines, state.looks.title) == (True, "A figure")


def opened(content, name="saved.lcdproj", state=None):
    state = state or Session.fresh()
    assert open_saved(state, name, content)
    return state


def with_record(project, change):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(project)) as old, zipfile.ZipFile(changed, "w") as new:
        record = json.loads(old.read("project.json"))
        change(record)
        new.writestr("project.json", json.dumps(record))
        new.writestr("graph.lcd", old.read("graph.lcd"))
    return changed.getvalue()


def test_a_project_opens_whole_under_any_name():
    assert_is_that_work(opened(write_project(work_on(Session.fresh())), "renamed.zip"))


def test_a_project_of_version_1_opens_whole():
    assert_is_that_work(opened((HERE / "version1.lcdproj").read_bytes()))


def test_a_project_of_a_sample_has_its_truth_and_nothing_of_other_graphs():
    state = work_on(Session.fresh())
    state.use_named("football")
    project = write_project(state)
    assert opened(project).graph.truth == lcd.load("football").truth
    assert b"Left" not in zipfile.ZipFile(io.BytesIO(project)).read("project.json")


def test_opening_a_project_keeps_what_was_kept_since():
    state = work_on(Session.fresh())
    project = write_project(state)
    state.findings.keep(as_nodes([5, 6]), "Later", "")
    assert [kept.name for kept in opened(project, state=state).findings.communities] == [
        "Left",
        "Later",
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda record: record.update(format_version=2, view=None), "later release"),
        (lambda record: record.pop("view"), "'view' is missing"),
        (lambda record: record["view"]["looks"].update(title=7), "'title'"),
        (lambda record: record["graphs"].clear(), "'upload'"),
        (lambda record: record["graphs"]["upload"].update(data="../graph.lcd"), "'data'"),
        (lambda record: record["graphs"]["upload"].update(load_options={"a);b(": 1}), "load_opt"),
        (lambda record: record["findings"][0]["communities"][0].update(colour='"/>'), "'colour'"),
    ],
)
def test_a_wrong_project_is_refused_and_nothing_is_lost(change, cause):
    state = work_on(Session.fresh())
    with pytest.raises(lcd.ReadError, match=cause):
        open_saved(state, "saved.lcdproj", with_record(write_project(state), change))
    assert_is_that_work(state)


def test_a_damaged_project_is_refused_or_else_is_whole():
    project, chance, refused = write_project(work_on(Session.fresh())), random.Random(0), 0
    for _ in range(300):
        damaged, at = bytearray(project), chance.randrange(len(project))
        damaged[at] ^= 1 << chance.randrange(8)
        state = Session.fresh()
        try:
            open_saved(state, "saved.lcdproj", bytes(damaged[: chance.choice([at, None, None])]))
        except lcd.ReadError:
            refused += 1
            assert (state.graph.title, state.private) == ("karate", {})
        else:
            assert_is_that_work(state)
    assert refused > 200


def test_a_graph_file_is_left_to_the_readers():
    assert not open_saved(Session.fresh(), "graph.json", b'{"nodes": [], "links": []}')


def test_a_released_result_opens_on_its_sample_and_its_answer_is_kept():
    content = (RELEASED / "result.json").read_bytes()
    state = opened(content, "result.json", work_on(Session.fresh()))
    link = {"graph": ["karate"], "node": ["9"], "method": ["c-mlc"]}
    assert (links.link_to(state, "explore"), state.problems) == (link, [])
    kept = [kept.names for kept in state.findings.communities]
    assert kept == json.loads(content)["communities"]


def test_a_result_brings_back_its_least_weight_and_its_cut():
    graph = lcd.load("lesmis").with_min_weight(2)
    result = lcd.detect(graph, "Marius", "ppr", weights=True).with_cut(4)
    state = opened(json.dumps(result.to_dict()).encode(), "result.json")
    assert (state.min_weight, state.shown.cuts, state.weights) == (2, {1: 4}, True)


def test_a_result_waits_for_its_graph():
    saved = lcd.detect(lcd.load(EDGES), "a", "solcd").to_dict()
    with pytest.raises(lcd.ReadError, match=r"7 nodes and 9 edges\. Open that graph first"):
        opened(json.dumps(saved).encode(), "result.json")
    with pytest.raises(lcd.ReadError, match="later release"):
        opened(json.dumps(saved | {"format_version": 99}).encode(), "result.json")
    state = opened(json.dumps(saved).encode(), "result.json", work_on(Session.fresh()))
    assert (state.query.tolist(), state.choice.label, state.min_weight) == ([0], "solcd", None)


@pytest.fixture
def launch(monkeypatch):
    """`lcd app` up to the start of its server, and then a first visit."""

    def first_visit(*words):
        assert main(["app", *map(str, words)]) == 0
        return visits.visits.begin({}, "explore")

    monkeypatch.setattr(sources, "_launched", [])
    monkeypatch.setattr(visits, "visits", Visits())
    monkeypatch.setattr(app, "_serve", lambda *_: None)
    monkeypatch.setattr(app.compiler, "start_if_nothing_is_compiled", lambda: None)
    return first_visit


def test_lcd_app_opens_a_project(launch):
    assert_is_that_work(launch(HERE / "version1.lcdproj"))


def test_lcd_app_opens_a_result_on_its_graph(launch, tmp_path):
    (tmp_path / "mine.csv").write_text(EDGES)
    lcd.detect(lcd.load(EDGES), "g", "solcd").save(tmp_path / "result.json")
    assert main(["app", str(tmp_path / "result.json")]) == 2
    state = launch(tmp_path / "mine.csv", "--open", tmp_path / "result.json")
    assert (state.source.name, state.query.tolist(), state.choice.label) == ("mine", [6], "solcd")


def stored(server, tab="tab"):
    state = work_on(server.begin({}, "explore"))
    address = server.address(tab, state)
    server.save()
    return state, address


def test_a_restart_brings_a_visit_back_by_its_token_alone(tmp_path):
    _, address = stored(Visits(Store(tmp_path)))
    [token] = address["visit"]
    assert len(token) >= 24
    assert_is_that_work(Visits(Store(tmp_path)).begin({"visit": [token]}, "data"))
    for path in tmp_path.rglob("*"):
        assert token not in str(path)
        assert path.is_dir() or token.encode() not in path.read_bytes()


@pytest.mark.parametrize("token", [None, "guess", "..", "*"])
def test_another_visitor_gets_nothing(tmp_path, token):
    server = Visits(Store(tmp_path))
    _, address = stored(server)
    other = server.begin(address | {"visit": [token or ""]}, "explore")
    assert (other.graph.title, other.private, other.token) == ("karate", {}, "")
    assert "uploaded in another visit" in other.problems[0]


def test_a_visit_to_the_samples_has_no_token_and_stores_nothing(tmp_path):
    server = Visits(Store(tmp_path))
    assert "visit" not in server.address("tab", server.begin({"graph": ["lesmis"]}, "explore"))
    server.save()
    assert list(tmp_path.iterdir()) == []


def test_two_tabs_of_a_visit_lose_nothing_of_each_other(tmp_path):
    server = Visits(Store(tmp_path))
    first, address = stored(server)
    second = server.begin(address, "explore")
    second.findings.keep(as_nodes([5, 6]), "Second", "")
    server.address("other tab", second)
    server.address("tab", first)
    server.save()
    assert len(Visits(Store(tmp_path)).begin(address, "explore").findings.communities) == 2


def test_forget_removes_it_from_the_disk_and_from_every_tab(tmp_path):
    server = Visits(Store(tmp_path))
    first, address = stored(server)
    second = server.begin(address, "explore")
    server.address("other tab", second)
    server.forget(first)
    server.save()
    assert list(tmp_path.iterdir()) == []
    assert first.private == second.private == server.begin(address, "explore").private == {}


def test_old_visits_go_and_other_files_stay(tmp_path):
    _, address = stored(Visits(Store(tmp_path)))
    (tmp_path / "visit-notes").mkdir()
    for folder in tmp_path.iterdir():
        os.utime(folder, (0, time.time() - 29 * 86_400))
    Store(tmp_path).prune()
    assert len(list(tmp_path.iterdir())) == 2
    assert Visits(Store(tmp_path, days=28)).begin(address, "explore").private == {}
    assert [path.name for path in tmp_path.iterdir()] == ["visit-notes"]


def test_the_oldest_visit_makes_room_and_one_too_large_says_so(tmp_path):
    _, oldest = stored(Visits(Store(tmp_path)))
    [folder] = tmp_path.iterdir()
    os.utime(folder, (0, time.time() - 60))
    megabytes = sum(path.stat().st_size for path in folder.iterdir()) / 10**6
    store = Store(tmp_path, megabytes=1.5 * megabytes)
    _, newest = stored(Visits(store))
    assert Visits(store).begin(oldest, "explore").private == {}
    state, _ = stored(Visits(Store(tmp_path / "small", megabytes=0.9 * megabytes)))
    assert "This visit is not stored. It is larger than" in state.problems[0]
    assert not [path for path in (tmp_path / "small").rglob("*") if path.is_file()]
    assert_is_that_work(Visits(store).begin(newest, "explore"))


def test_a_replaced_upload_leaves_the_disk(tmp_path):
    server = Visits(Store(tmp_path))
    state, _ = stored(server)
    state.use_own(lcd.load("x y\n"), "other")
    server.save()
    [file] = tmp_path.rglob("*.lcd")
    assert list(lcd.load(file)) == ["x", "y"]


def test_a_visit_of_a_later_release_is_refused_and_not_written_over(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "VERSION", 2)
    _, address = stored(Visits(Store(tmp_path)))
    monkeypatch.undo()
    state = Visits(Store(tmp_path)).begin(address, "explore")
    assert ("later release" in state.problems[0], state.token) == (True, "")


def test_the_settings(monkeypatch, tmp_path):
    monkeypatch.setenv("LCD_STORE", "off")
    assert Store.configured() is None
    monkeypatch.setenv("LCD_STORE", str(tmp_path))
    monkeypatch.setenv("LCD_STORE_DAYS", "2")
    assert Store.configured() == Store(tmp_path, 2, 5_000)
    monkeypatch.setenv("LCD_STORE_MB", "lots")
    with pytest.raises(lcd.OptionError, match="LCD_STORE_MB must be"):
        Store.configured()


def test_a_closed_tab_is_released_after_its_grace(monkeypatch):
    server = Visits()
    state, address = stored(server)
    state.derived["work"] = object()
    assert server.release_closed(lambda tab: False) == []
    assert_is_that_work(server.begin(address, "explore"))
    monkeypatch.setattr(visits, "GRACE_SECONDS", 0)
    assert server.release_closed(lambda tab: True) == []
    assert (server.release_closed(lambda tab: False), state.derived) == (["tab"], {})
    assert server.begin(address, "explore").private == {}
