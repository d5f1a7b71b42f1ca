import json
import subprocess
import sys

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_app.cli.program import COMMANDS


def test_info_agrees_with_networkx(lcd_command, tmp_path):
    network = nx.gnm_random_graph(80, 60, seed=1)
    network.remove_nodes_from(list(nx.isolates(network)))
    nx.write_edgelist(network, tmp_path / "random.edges", data=False)
    facts = json.loads(lcd_command("info", tmp_path / "random.edges", "--json").out)
    assert (facts["n_nodes"], facts["n_edges"]) == (len(network), 60)
    assert facts["n_components"] == nx.number_connected_components(network)
    assert facts["largest_component"] == max(map(len, nx.connected_components(network)))
    assert facts["highest_degree"] == max(degree for _, degree in network.degree)


def test_info_tells_the_ground_truth(lcd_command):
    assert "12 communities, over 115 nodes" in lcd_command("info", "football").out


def test_methods_lists_every_method(lcd_command):
    first_words = {line.split()[0] for line in lcd_command("methods").out.splitlines() if line}
    assert first_words >= set(lcd.methods())


@pytest.mark.parametrize("name", ["cdfr", "louvain"])
def test_a_method_that_reads_the_whole_graph_says_so(lcd_command, name):
    assert "not local" in lcd_command("methods", name).out.lower()


@pytest.mark.parametrize("name", lcd.methods())
def test_methods_gives_each_option(lcd_command, name):
    out = lcd_command("methods", name).out
    assert all(f"\n  {option} " in out for option in lcd.methods()[name].options)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(lcd_command, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        lcd_command(command, "--help")
    assert f"usage: lcd {command}" in capsys.readouterr().out


def imported_by(*words):
    command = [sys.executable, "-X", "importtime", "-m", "lcd_app", *words]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip() for line in log.splitlines()}


def test_help_imports_nothing_heavy():
    assert imported_by("--help").isdisjoint({"numba", "pandas", "scipy", "streamlit"})


def test_detect_imports_nothing_of_the_app():
    imported = imported_by("detect", "karate", "1")
    assert "numba" in imported
    assert imported.isdisjoint({"streamlit", "plotly", "pyvis"})
