"""What a release offered still works, and what it saved still opens. See `record.py`."""

import json
import pickle
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.compat.moves import KEYWORDS
from tests.released import record

RELEASE = Path(__file__).with_name("0.1.0")
CORRECTED = [("c-mlc", {"diffusion": "hk"})]
"""The release gave C-MLC's heat kernel another threshold than its authors', and it flooded."""


def recorded(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


def split_at_star(words):
    star = next((at for at, word in enumerate(words) if word[0] == "*"), len(words))
    return words[:star], words[star:]


def takes_the_same_calls(old, new):
    old = [reduce(lambda word, pair: word.replace(*pair), KEYWORDS.items(), word) for word in old]
    (old_placed, old_named), (new_placed, _) = split_at_star(old), split_at_star(new)

    def is_kept(word, now):  # An argument may gain a default.
        return word == now or now.startswith(f"{word}=")

    kept_in_place = len(new_placed) >= len(old_placed) and all(map(is_kept, old_placed, new_placed))
    kept_by_name = all(any(is_kept(word, now) for now in new) for word in old_named if word != "*")
    added = [now for now in new if not any(is_kept(word, now) for word in old)]
    return kept_in_place and kept_by_name and all("=" in now or "*" in now for now in added)


@pytest.mark.parametrize(
    ("module", "names"), recorded("interface").items(), ids=recorded("interface")
)
def test_every_name_imports_and_takes_the_same_calls(module, names):
    for name, old in names.items():
        value = reduce(getattr, name.split("."), import_module(module))
        if old is not None:
            new = record.parameters(value)
            assert takes_the_same_calls(old, new), (name, old, new)


def test_an_old_keyword_is_still_taken():
    from lcd_core.methods.s_mlc import estimate_communities

    graph = lcd.load("karate")
    nodes = np.arange(34, dtype=np.int32)
    old = estimate_communities(graph, nodes, 1e-4, most_work=10**9)
    assert repr(old) == repr(estimate_communities(graph, nodes, 1e-4, 10**9))


def test_methods_is_both_a_function_and_a_package():
    import lcd_core.methods.locd as locd

    assert lcd.methods()["locd"] is locd.METHOD


@pytest.mark.parametrize(("command", "flags"), recorded("flags").items())
def test_flags_keep_their_defaults(command, flags):
    assert flags.items() <= record.flags_of(command).items()


@pytest.mark.parametrize(("method", "defaults"), recorded("options").items())
def test_options_keep_their_defaults(method, defaults):
    now = {name: option.default for name, option in lcd.methods()[method].options.items()}
    assert defaults.items() <= now.items()


@pytest.mark.parametrize(
    "setting", recorded("answers"), ids=lambda entry: f"{entry['method']}{entry['options'] or ''}"
)
def test_the_published_methods_give_the_same_answers(setting):
    method = lcd.methods()[setting["method"]]
    if (method.name, setting["options"]) in CORRECTED:
        assert method.revision_for(method.parse(setting["options"])[0]) > 1
        return
    for sample, digests in setting["digests"].items():
        graph = lcd.load(sample)
        for query, digest in (pair.split(":") for pair in digests.split()):
            result = lcd.detect(graph, query, setting["method"], **setting["options"])
            assert record.digest(result.communities) == digest, (sample, query)


def test_covers_are_the_same():
    assert record.covers() == recorded("covers")


def test_a_saved_graph_opens_whole():
    saved, sample = lcd.load(RELEASE / "karate.lcd"), lcd.load("karate")
    assert (saved.nodes, saved.truth) == (sample.nodes, sample.truth)
    assert [*map(saved.neighbors, saved.nodes)] == [*map(sample.neighbors, sample.nodes)]
    assert saved.attributes == sample.attributes


@pytest.mark.parametrize("method", recorded("options"))
def test_a_pickled_result_keeps_its_answer_and_explains_it(method):
    saved = pickle.loads((RELEASE / "results.pickle").read_bytes())[method]
    assert isinstance(saved, lcd.Result) and isinstance(saved.graph, lcd.Graph)
    now = lcd.detect("karate", 9, method)
    if method != "kith" or saved.communities == now.communities:
        assert saved.communities == now.communities
        assert (saved.details, saved.why(1)) == (now.details, now.why(1))
    else:
        assert "earlier version" in saved.why(1)
    assert saved.stages and pickle.loads(pickle.dumps(saved)).communities == saved.communities


def test_a_scene_is_still_made_from_bare_edges():
    from lcd_app.scene.layout import arrange, arrange_around, spacing_of
    from lcd_app.scene.view import View, view_of

    graph = lcd.load("karate")
    whole = view_of(graph)
    points = arrange(whole.edges, np.ones(34, bool))
    assert np.array_equal(points.round(1), whole.points)
    assert spacing_of(whole.points) == whole.spacing
    own = View(graph, whole.nodes, points, whole.edges[:5], lineage="mine")
    assert isinstance(whole, View) and isinstance(own, View)
    assert (own.edges.tolist(), own.lineage) == (whole.edges[:5].tolist(), "mine")
    points[0] = np.nan
    placed = arrange_around(points, whole.edges, np.ones(34, bool))
    assert np.isfinite(placed).all() and np.array_equal(placed[1:], points[1:])


def test_a_cut_is_still_moved_on_bare_marks():
    from lcd_app.scene.edits import movable_cuts, with_cuts

    result = lcd.detect("karate", 9, "ppr")
    marks = next(stage.marks for stage in result.stages if movable_cuts(stage.marks))
    groups, *others = with_cuts(marks, {0: 4}, result.query_nodes)
    assert groups.sets[0].tolist() == result.with_cut(5).members[0].tolist()
    assert movable_cuts(others)[0].chosen == 4


@pytest.mark.parametrize("name", ["result", "cover"])
def test_json_keeps_every_key_and_value(name, capsys):
    assert main(record.SAVED[f"{name}.json"].split()) == 0
    now, then = json.loads(capsys.readouterr().out), recorded(name)
    kept = then.keys() - {"seconds", "format_version"}
    assert {key: now[key] for key in kept} == {key: then[key] for key in kept}


def test_a_saved_evaluation_goes_on(tmp_path):
    path = shutil.copy(RELEASE / "rows.csv", tmp_path)
    then = pd.read_csv(path)
    lcd.evaluate(lcd.load("karate"), methods=["ppr", "solcd", "m"], queries=6, output=path)
    now = pd.read_csv(path)
    pd.testing.assert_frame_equal(now[then.columns][: len(then)], then)
    assert now["method"].tolist() == ["ppr", "solcd"] * 6 + ["m"] * 6
