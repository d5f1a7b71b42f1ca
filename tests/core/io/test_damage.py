"""A damaged or overwritten binary file gives an error or the graph it had, and nothing else.

The two limits of a "large" file are lowered here, so that small files take the same paths.
"""

import io
import json
import os
import random
import shutil
import subprocess
import sys
import zlib
from contextlib import suppress
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core import mapping
from lcd_core.io.formats import binary, binary_checks, marks, saving

RING = nx.connected_caveman_graph(100, 8)
on_posix = pytest.mark.skipif(os.name != "posix", reason="Windows lets nobody write a mapped file")


@pytest.fixture
def large(monkeypatch, tmp_path):
    """A converted ring of cliques, whose edges have a checksum of two samples."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for module in (binary, saving):
        monkeypatch.setattr(module, "MOST_CHECKED", 8192)
    monkeypatch.setattr(binary, "_MOST_COPIED", 8192)
    monkeypatch.setattr(binary, "_N_SAMPLES", 1)
    monkeypatch.setattr(binary, "_SAMPLE_BYTES", 64)
    monkeypatch.setattr(binary_checks, "_ENTRIES_AT_ONCE", 1000)
    lcd.convert(RING, tmp_path / "ring.lcd")
    return tmp_path / "ring.lcd"


def converted(graph):
    file = io.BytesIO()
    saving.write_graph(graph, file, None)
    return file.getvalue()


def split(data):
    size = binary.PREFIX.unpack_from(data)[2]
    end = binary.PREFIX.size + size
    return json.loads(data[binary.PREFIX.size : end]), bytearray(data[binary.aligned(end) :])


def joined(header, body, version=2):
    text = json.dumps(header).encode()
    start = binary.PREFIX.pack(binary.SIGNATURE, version, len(text), zlib.crc32(text)) + text
    return start.ljust(binary.aligned(len(start)), b"\0") + body


def damaged(data, damage, version=2):
    header, body = split(data)
    if version == 1:
        del header["version"], header["arrays"]["indices"]["whole_checksum"]
    entry = header["arrays"]["indices"]
    damage(np.frombuffer(body, np.int32, entry["length"], entry["at"]))
    return joined(header, body, version)


def flip(bit, at=2500):
    def damage(indices):
        indices.view(np.uint32)[at] ^= 1 << bit

    return damage


def zero_a_page(indices):
    indices[1024:2048] = 0


def rich_graph():
    network = nx.DiGraph()
    network.add_weighted_edges_from([((10, 0), (9, 0), 2), ((9, 0), (10, 0), 5), ((9, 0), 5, 0.25)])
    network.add_node("Zoë", label="Z", age=7)
    graph = lcd.load(network).with_truth([[(10, 0), 5], ["Zoë"]], ["Mr. Hi", "=森"])
    return replace(graph, doubts=["Is it?"])


def test_weights_arcs_doubts_and_names_of_groups_are_kept_when_objects_are_respelled():
    graph = lcd.load(converted(rich_graph()))
    assert set(graph.to_networkx().edges(data="weight")) == {
        ("(10, 0)", "(9, 0)", 2),
        ("(9, 0)", "(10, 0)", 5),
        ("(9, 0)", "5", 0.25),
    }
    assert dict(zip(graph.truth_names, graph.truth, strict=True)) == {
        "Mr. Hi": {"(10, 0)", "5"},
        "=森": {"Zoë"},
    }
    assert graph.doubts == ["Is it?"]


def test_directions_are_kept_without_weights():
    graph = lcd.load(converted(lcd.load(nx.DiGraph([(2, 1), (2, 3), (3, 2)]))))
    assert set(graph.to_networkx().edges) == {("2", "1"), ("2", "3"), ("3", "2")}


def test_a_flipped_bit_anywhere_is_refused():
    data, chance = converted(rich_graph()), random.Random(0)
    for at in range(len(data)):
        changed = bytearray(data)
        changed[at] ^= 1 << chance.randrange(8)
        with pytest.raises(lcd.ReadError, match=r"damaged|truncated|version"):
            binary.read_graph(bytes(changed), whole=True)


def test_a_file_with_fitting_checksums_but_wrong_content_is_refused_or_sound():
    data, refused = converted(rich_graph()), 0
    odd = [None, -1, 0, 1, 64, 2**63, 1.5, "", "<i4", "|u1", [], {}, [[]]]
    for seed in range(600):
        chance, (header, body) = random.Random(seed), split(data)
        entries = header["arrays"]
        entry = chance.choice(list(entries.values()))
        if seed % 2:
            values = np.frombuffer(body, entry["type"], entry["length"], entry["at"])
            values.view(np.uint8)[chance.randrange(values.nbytes)] = chance.randrange(256)
            entry["checksum"] = binary.checksum(values)
        else:
            part = chance.choice([header, entries, entry])
            part[chance.choice(list(part))] = chance.choice(odd)
        refused += 1
        with suppress(lcd.ReadError):
            graph = lcd.load(joined(header, body))
            refused -= 1
            rows = [graph.at.adjacent(node).tolist() for node in range(len(graph))]
            assert all(node in rows[other] for node, row in enumerate(rows) for other in row)
            assert len(graph.to_frame("nodes")) == len(rows)
            assert len(graph.truth_names) == len(graph.truth)
    assert 300 < refused < 600


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("damage", [flip(0), flip(4), flip(30), flip(31), zero_a_page])
def test_damage_between_the_samples_of_a_large_file_is_found(large, version, damage):
    large.write_bytes(damaged(large.read_bytes(), damage, version))
    for _ in range(2):
        with pytest.raises(lcd.ReadError, match="damaged"):
            lcd.load(large)


def test_version_1_has_no_checksum_there_and_still_no_neighbour_can_change(large):
    data, chance = large.read_bytes(), random.Random(0)
    assert lcd.load(damaged(data, lambda _: None, version=1)).n_edges == RING.size()
    for _ in range(200):
        with pytest.raises(lcd.ReadError, match="damaged"):
            lcd.load(damaged(data, flip(chance.randrange(10), chance.randrange(5600)), version=1))


def test_a_large_file_is_checked_whole_once_and_again_after_any_write(large, monkeypatch):
    checked, copy = [], shutil.copy(large, large.with_name("copy.lcd"))
    monkeypatch.setattr(binary, "check_graph", checked.append)
    assert (lcd.load(copy).n_nodes, lcd.load(copy).n_nodes, len(checked)) == (800, 800, 1)
    before = copy.stat()
    copy.write_bytes(damaged(copy.read_bytes(), flip(0)))
    os.utime(copy, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(lcd.ReadError, match="damaged"):
        lcd.load(copy)


def test_without_a_cache_folder_a_large_file_still_opens(large, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(large))
    assert lcd.load(large).n_nodes == 800


def test_damage_that_left_no_trace_is_not_converted_and_verify_finds_it(large, capsys):
    assert main(["verify", str(large)]) == 0
    assert "intact: version 2, 800 nodes, 2,800 edges" in capsys.readouterr().out
    large.write_bytes(damaged(large.read_bytes(), flip(0)))
    marks.remember(large.stat())
    with pytest.raises(lcd.ReadError, match=r"ring\.lcd.*damaged"):
        lcd.convert(large, large.with_name("copy.lcd"))
    assert not large.with_name("copy.lcd").exists()
    assert main(["verify", str(large)]) == 2
    assert "'indices' fails its checksum" in capsys.readouterr().err
    with pytest.raises(lcd.ReadError, match="damaged"):
        lcd.load(large)


def test_verify_says_what_it_cannot_promise_of_version_1(large, capsys):
    large.write_bytes(damaged(large.read_bytes(), lambda _: None, version=1))
    assert main(["verify", str(large)]) == 0
    assert "only a sample" in capsys.readouterr().out


def overwrite(path):
    """As `cp` does, from another process."""
    code = "import sys; open(sys.argv[1], 'wb').write(b'x')"
    subprocess.run([sys.executable, "-S", "-c", code, path], check=True)


def assert_is_the_ring(graph):
    mapping.check_unchanged(graph.indices)
    assert np.array_equal(graph.indices, lcd.load(RING).indices)


def test_a_small_file_is_not_held_open(tmp_path):
    graph = lcd.convert(RING, tmp_path / "ring.lcd")
    overwrite(tmp_path / "ring.lcd")
    assert_is_the_ring(graph)


@on_posix
def test_a_mapped_graph_outlives_the_overwriting_of_its_file(large):
    graph = lcd.load(large)
    mapping.protect(graph.indices)
    overwrite(large)
    assert large.read_bytes() == b"x"
    assert_is_the_ring(graph)


@on_posix
def test_where_writers_cannot_be_held_up_a_copy_or_an_error_takes_its_place(large, monkeypatch):
    monkeypatch.setattr(mapping, "_lease", lambda _: False)
    served, other = lcd.load(large), lcd.load(large)
    mapping.protect(served.indices)
    overwrite(large)
    assert_is_the_ring(served)
    with pytest.raises(lcd.ReadError, match=r"ring\.lcd was changed"):
        lcd.detect(other, 0, "ppr")


@on_posix
def test_converting_over_a_mapped_file_leaves_its_reader_alone(large):
    graph = lcd.load(large)
    assert lcd.convert("karate", large).n_nodes == 34
    assert_is_the_ring(graph)
