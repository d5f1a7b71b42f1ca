import shlex

from lcd_app.cli import main
from tests.test_manual import code_of

PAGE = "docs/evaluation.md"


def test_the_manuals_weighted_graph_is_one_on_which_weights_help():
    names = {}
    exec(code_of(PAGE, "python"), names)
    scores = names["rows"].groupby("method")["jaccard_f1"].mean()
    assert scores["ppr:weights=true"] > scores["ppr"]


def test_the_manuals_commands_succeed():
    lines = filter(None, code_of(PAGE, "sh").splitlines())
    assert {main([*shlex.split(line)[1:], "--queries", "3"]) for line in lines} == {0}
