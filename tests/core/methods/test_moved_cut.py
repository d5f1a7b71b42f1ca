import pytest

import lcd_core as lcd
from lcd_core.methods.steps.moved_cut import movable_curves, moved_cuts
from lcd_core.stages import Groups


def curves(result):
    return {n: line for stage in result.stages for n, line in movable_curves(stage.marks).items()}


@pytest.mark.parametrize("size", [1, 5, 25])
def test_a_sweep_cut_elsewhere_is_that_prefix_of_its_ranking(karate, size):
    own = lcd.detect(karate, 9, "ppr")
    moved = own.with_cut(size)
    wanted = karate.at.name_set(curves(own)[1].order[:size]) | {"9"}
    assert moved.communities == [wanted]
    assert moved.conductances == [karate.at.conductance(moved.members[0])]
    assert set(moved.to_dict()["communities"][0]) == wanted
    assert curves(moved)[1].chosen == size - 1
    [groups] = [mark for mark in moved.stages[-1].marks if isinstance(mark, Groups)]
    assert list(map(karate.at.name_set, groups.sets)) == [wanted]
    for name in own.communities[0] ^ wanted:
        assert moved.why(name).startswith(f"{name} is {'in' if name in wanted else 'out'}:")


@pytest.mark.parametrize("method", ["ppr", "hk", "c-mlc", "s-mlc", "multicom", "m-losp"])
def test_one_more_node_changes_one_community_and_moving_back_undoes_it(karate, method):
    own = lcd.detect(karate, 9, method)
    for curve, line in curves(own).items():
        if line.chosen + 1 < len(line.order):
            moved = own.with_cut(line.chosen + 2, curve)
            added = karate.nodes[int(line.order[line.chosen + 1])]
            assert moved_cuts(moved.run) == {curve: line.chosen + 2}
            assert any(added in members for members in moved.communities)
            assert len(set(moved.communities) - set(own.communities)) <= 1
            assert moved.with_cut(line.chosen + 1, curve).run is own.run


@pytest.mark.parametrize(
    ("method", "size", "curve", "cause"),
    [("solcd", 3, 1, "no ranking"), ("ppr", 3, 2, "no curve 2"), ("ppr", 99, 1, "from 1 to")],
)
def test_a_cut_that_is_not_there_is_refused(karate, method, size, curve, cause):
    with pytest.raises(lcd.OptionError, match=cause):
        lcd.detect(karate, 9, method).with_cut(size, curve)
