"""A graph as other programs and people save it. Each writer takes a networkx graph to bytes."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
import tarfile
import tempfile
import zipfile
from functools import partial
from typing import Any, NamedTuple

import igraph
import networkx as nx
import numpy as np
import openpyxl
import scipy.io

SYLLABLES = ["ka", "lo", "mi", "ren", "tu", "sha", "vo", "pel", "dri", "no"]
AWKWARD = ["Zoë Müller", "Mill, North", 'the "Old" one', "a;b", "007", "7", "1.0", "NA", "null"]
AWKWARD += ["森", "O'Neil", "R&D <lab>", "C#", "Łąka", "50% off", "x|y", "=A1", "TRUE"]
NAMINGS = {
    "counted": lambda count, chance: [str(number) for number in range(1, count + 1)],
    "numbers": lambda count, chance: list(map(str, chance.sample(range(5000), count))),
    "words": lambda count, chance: chance.sample(
        [a + b for a in SYLLABLES for b in SYLLABLES], count
    ),
    "series": lambda count, chance: [f"user_{n}" for n in chance.sample(range(500), count)],
    "spaced": lambda count, chance: chance.sample(
        [f"{a.title()}n {b.title()}é" for a in SYLLABLES for b in SYLLABLES], count
    ),
    "awkward": lambda count, chance: chance.sample(AWKWARD, count),
}
ANY = tuple(NAMINGS)
BARE = ("counted", "numbers", "words", "series")
LATIN = (*BARE, "spaced")


class Writer(NamedTuple):
    write: Any
    namings: tuple[str, ...] = ANY
    keeps_lone_nodes: bool = False


def random_network(seed, naming, with_lone_node=False):
    """Every linked node has two edges or more, so that a first row is never like a header."""
    chance = random.Random(f"{seed} {naming}")
    names = NAMINGS[naming](chance.randint(7, 16), chance)
    linked = chance.sample(names, len(names) - with_lone_node)
    pairs = list(nx.utils.pairwise(linked, cyclic=True))
    pairs += [chance.sample(linked, 2) for _ in range(chance.randint(3, 20))]
    network = nx.Graph()
    network.add_nodes_from(names)
    for pair in chance.sample(pairs, len(pairs)):
        network.add_edge(*pair, weight=chance.randint(1, 40) / 4)
    return network


def edges(network):
    return list(network.edges(data="weight"))


def pairs(network):
    return list(network.edges)


def table(rows, separator=",", end="\n", encoding="utf-8", **settings):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end, **settings).writerows(rows)
    return text.getvalue().encode(encoding)


def lines(pattern, network, first=""):
    rows = (pattern.format(u=u, v=v, w=w, i=i) for i, (u, v, w) in enumerate(edges(network), 1))
    return (first + "\n".join(rows) + "\n").encode()


def headed(network, titles=("Source", "Target", "Weight")):
    return [titles, *(edge[: len(titles)] for edge in edges(network))]


def with_commas(network):
    return [(u, v, str(weight).replace(".", ",")) for u, v, weight in edges(network)]


def node_rows(network):
    return [("Id", "Label"), *((name, f"The {name}") for name in network)]


def matrix(network, zero=0, corner=("",)):
    names = list(network)
    rows = [[u, *(1 if network.has_edge(u, v) else zero for v in names)] for u in names]
    return [[*corner, *names], *rows]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def tarred(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return packed.getvalue()


def workbook(sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(saved)
    return saved.getvalue()


def by(write, **settings):
    def written(network):
        file = io.BytesIO()
        write(network, file, **settings)
        return file.getvalue()

    return written


def as_json(make):
    return lambda network: json.dumps(make(network)).encode()


def frame(network):
    return nx.to_pandas_edgelist(network)


def market(network, file, dense=False, **settings):
    entries = nx.to_scipy_sparse_array(network)
    scipy.io.mmwrite(file, entries.toarray() if dense else entries, **settings)


def pajek(network, section):
    vertices = "".join(f'{at} "{name}"\n' for at, name in enumerate(network, 1))
    numbered = nx.convert_node_labels_to_integers(network, 1)
    body = {
        "*Arcs": lines("{u} {v} {w} c Blue", numbered),
        "*Edgeslist": "\n".join(nx.generate_adjlist(numbered)).encode(),
        "*Matrix": table([row[1:] for row in matrix(numbered)[1:]], " "),
    }
    return (
        f"% made\n*Network x\n*Vertices {len(network)}\n{vertices}{section}\n".encode()
        + body[section]
    )


def by_position(network):
    place = {name: at for at, name in enumerate(network)}
    links = [{"source": place[u], "target": place[v], "value": w} for u, v, w in edges(network)]
    return {"nodes": [{"name": name} for name in network], "links": links}


def elements(network):
    parts = nx.cytoscape_data(network)["elements"]
    return [*parts["nodes"], *parts["edges"]]


def numbered(network):
    return nx.convert_node_labels_to_integers(network, 1)


def metis(network):
    rows = (
        [cell for v in row for cell in (v, row[v]["weight"])]
        for row in numbered(network).adj.values()
    )
    return table([(len(network), len(network.edges), "001"), *rows], " ")


def in_quotes(name, mark='"'):
    return mark + name.replace(mark, f"\\{mark}") + mark


def dot(network):
    nodes = "".join(f"  {in_quotes(name)} [shape=box];\n" for name in network)
    links = "".join(
        f"  {in_quotes(u)} -- {in_quotes(v)} [weight={w}]\n" for u, v, w in edges(network)
    )
    return f"// made\nstrict graph G {{\n  rankdir=LR\n{nodes}{links}}}\n".encode()


def gdf(network):
    quote = partial(in_quotes, mark="'")
    nodes = "".join(f"{quote(name)},'1,2,3'\n" for name in network)
    links = "".join(f"{quote(u)},{quote(v)},{w}\n" for u, v, w in edges(network))
    return f"nodedef>name VARCHAR,color\n{nodes}edgedef>node1,node2,weight DOUBLE\n{links}".encode()


def dl(network, form):
    labels = "labels:\n" + ",".join(map(in_quotes, network))
    data = lines("{u} {v} {w}", numbered(network))
    if form == "fullmatrix":
        data = table(nx.to_numpy_array(network).tolist(), " ")
    return f"DL N={len(network)}\nformat = {form}\n{labels}\ndata:\n".encode() + data


def by_igraph(method, **settings):
    def written(network):
        graph = igraph.Graph.from_networkx(network, vertex_attr_hashable="name")
        with tempfile.NamedTemporaryFile() as file:
            getattr(graph, method)(file.name, **settings)
            return file.read()

    return written


PROSE = b"This is the network of the club.\nIt was gathered in the spring by two of us.\n" * 30
PROSE_ROWS = [[line] for line in PROSE.decode().splitlines()]
SNAP = "# Undirected graph: x.txt\n# Nodes: 9 Edges: 9\n# FromNodeId\tToNodeId\n"
WORDED = ("words", "series", "spaced")

EDGE_TABLES = {
    "spaces": Writer(lambda g: lines("{u} {v}", g), BARE),
    "spaces, weights": Writer(lambda g: lines("{u} {v} {w}", g), BARE),
    "spaces, whole weights": Writer(lambda g: lines("{u} {v} {w:.0f}", g), BARE),
    "spaces, decimal commas": Writer(lambda g: table(with_commas(g), " "), BARE),
    "spaces, quoted": Writer(lambda g: table(pairs(g), " ", quoting=csv.QUOTE_ALL)),
    "spaces, header": Writer(lambda g: lines("{u} {v}", g, "from to\n"), BARE),
    "spaces, remarks": Writer(lambda g: lines("{u} {v}  # row {i}", g), BARE),
    "spaces, title": Writer(lambda g: lines("{u} {v}", g, "Links of the spring survey\n\n"), BARE),
    "aligned": Writer(lambda g: lines("  {u:<14} {v:<14} {w:6.2f}", g), LATIN),
    "arrows": Writer(lambda g: lines("{u} -> {v}", g), LATIN),
    "dashes": Writer(lambda g: lines("{u} - {v}", g), LATIN),
    "tuples": Writer(lambda g: "\n".join(map(repr, pairs(g))).encode(), LATIN),
    "markdown": Writer(lambda g: lines("| {u} | {v} |", g, "| From | To |\n|---|:--|\n"), LATIN),
    "snap": Writer(lambda g: lines("{u}\t{v}", g, SNAP), LATIN),
    "konect": Writer(lambda g: lines("{u} {v} 1 13000000{i}", g, "% sym posweighted\n"), BARE),
    "string links": Writer(
        lambda g: lines("{u} {v} 9{i}", g, "protein1 protein2 combined_score\n"), BARE
    ),
    "string table": Writer(
        lambda g: lines(
            "{u}\t{v}\t9606.{i}\t{w}", g, "#node1\tnode2\tnode1_string_id\tcombined_score\n"
        ),
        LATIN,
    ),
    "biogrid": Writer(
        lambda g: lines(
            "{i}\t{u}\t{v}\t-", g, "#BioGRID Interaction ID\tInteractor A\tInteractor B\tScore\n"
        ),
        LATIN,
    ),
    "networkx": Writer(by(nx.write_edgelist), BARE),
    "networkx, commas": Writer(by(nx.write_edgelist, delimiter=","), LATIN),
    "csv": Writer(lambda g: table(headed(g))),
    "csv, no header": Writer(lambda g: table(pairs(g))),
    "csv, no header, weights": Writer(lambda g: table(edges(g))),
    "csv, no header, kinds": Writer(lambda g: table([(u, v, "friend") for u, v in pairs(g)])),
    "csv, no header, dates": Writer(lambda g: lines("2024-01-{i:02},{u},{v}", g), LATIN),
    "csv, own titles": Writer(lambda g: table(headed(g, ("Lender", "Borrower")))),
    "csv, own titles, amounts": Writer(lambda g: table(headed(g, ("Wer", "Wen", "Betrag")))),
    "csv, numbered titles": Writer(lambda g: table(headed(g, ("Person 1", "Person 2")))),
    "csv, id first": Writer(lambda g: lines("{i},{u},{v}", g, "id,caller,callee\n"), LATIN),
    "csv, date first": Writer(
        lambda g: lines("2024-01-{i:02},{u},{v}", g, "When,Giver,Taker\n"), LATIN
    ),
    "csv, reordered": Writer(
        lambda g: table([row[::-1] for row in headed(g, ("SOURCE", "target", "w"))])
    ),
    "csv, all quoted": Writer(lambda g: table(headed(g), quoting=csv.QUOTE_ALL, end="\r\n")),
    "csv, notes of two lines": Writer(
        lambda g: table([("from", "note", "to"), *((u, "a,\nb", v) for u, v in pairs(g))])
    ),
    "csv, trailing commas": Writer(lambda g: table([(*row, "", "") for row in pairs(g)])),
    "csv, margins": Writer(lambda g: table([("", "", "", ""), *(("", *row) for row in headed(g))])),
    "csv, gap column": Writer(lambda g: table([(u, "", v) for u, v in pairs(g)])),
    "csv, titles": Writer(
        lambda g: table([["Survey, spring"], ["Made", "2024-05-01"], [], *headed(g)])
    ),
    "csv, title, no header": Writer(
        lambda g: table([["Links in spring", ""], ["", ""], *pairs(g)])
    ),
    "csv, footer": Writer(lambda g: table([*headed(g), ["", "", ""], ["Total", "", "99"]])),
    "csv, joined files": Writer(lambda g: table(headed(g)) * 2),
    "csv, sep line": Writer(lambda g: b"sep=;\r\n" + table(headed(g), ";")),
    "csv, powershell": Writer(
        lambda g: b"#TYPE System.Object\n" + table(headed(g), quoting=csv.QUOTE_ALL)
    ),
    "csv, rows in quotes": Writer(lambda g: lines('"{u},{v}"', g, '"Source,Target"\n'), LATIN),
    "semicolons": Writer(lambda g: table([("Von", "Nach", "Gewicht"), *with_commas(g)], ";")),
    "semicolons, no header": Writer(lambda g: table(with_commas(g), ";")),
    "bars": Writer(lambda g: table(headed(g), "|")),
    "tabs": Writer(lambda g: table(pairs(g), "\t")),
    "tabs, decimal commas": Writer(lambda g: table(with_commas(g), "\t")),
    "pandas": Writer(lambda g: frame(g).to_csv().encode()),
    "pandas, no titles": Writer(lambda g: frame(g).set_axis([0, 1, 2], axis=1).to_csv().encode()),
    "r": Writer(lambda g: lines('"{i}" "{u}" "{v}"', g, '"V1" "V2"\n'), LATIN),
    "r csv": Writer(lambda g: lines('"{i}","{u}","{v}"', g, '"","V1","V2"\n'), LATIN),
    "cytoscape table": Writer(
        lambda g: lines("9{i},pp,{u} (pp) {v}", g, "SUID,interaction,name\n"), LATIN
    ),
    "utf-8 with a mark": Writer(lambda g: table(headed(g), encoding="utf-8-sig")),
    "utf-16": Writer(lambda g: table(headed(g), "\t", "\r\n", "utf-16")),
    "utf-16, no mark": Writer(lambda g: table(headed(g), encoding="utf-16-be")),
    "utf-32": Writer(lambda g: table(pairs(g), encoding="utf-32")),
    "cp1252": Writer(lambda g: table(headed(g), encoding="cp1252"), LATIN),
    "old mac": Writer(lambda g: table(headed(g), end="\r", encoding="mac_roman"), LATIN),
    "doubled line ends": Writer(lambda g: table(headed(g), end="\r\r\n")),
}

LISTS_AND_MATRICES = {
    "adjacency list": Writer(by(nx.write_adjlist), BARE, True),
    "adjacency list, bare": Writer(lambda g: table([[u, *g[u]] for u in g], " "), BARE, True),
    "adjacency list, csv": Writer(lambda g: table([[u, *g[u]] for u in g]), ANY, True),
    "adjacency list, colons": Writer(
        lambda g: "".join(f"{u}: {', '.join(g[u])}\n" for u in g).encode(), LATIN, True
    ),
    "adjacency list, header": Writer(
        lambda g: table([("node", "neighbours"), *([u, *g[u]] for u in g)]), ANY, True
    ),
    "adjacency list, one cell": Writer(
        lambda g: table([("name", "friends"), *([u, ", ".join(g[u])] for u in g)]), LATIN, True
    ),
    "sif": Writer(lambda g: lines("{u} pp {v}", g), BARE),
    "sif, tabs": Writer(
        lambda g: table([[u, "binds", *g[u]] if g[u] else [u] for u in g], "\t"), LATIN, True
    ),
    "matrix": Writer(lambda g: table(matrix(g)), ANY, True),
    "matrix, pandas": Writer(
        lambda g: nx.to_pandas_adjacency(g).to_csv(sep=";", decimal=",").encode(), ANY, True
    ),
    "matrix, corner": Writer(lambda g: table(matrix(g, corner=["name"]), "\t"), ANY, True),
    "matrix, r": Writer(
        lambda g: table(matrix(g, corner=[]), " ", quoting=csv.QUOTE_NONNUMERIC), ANY, True
    ),
    "matrix, blanks": Writer(lambda g: table(matrix(g, zero="")), ANY, True),
    "matrix, title": Writer(lambda g: table([["Who knows whom"], [], *matrix(g)]), ANY, True),
    "matrix, lower half": Writer(
        lambda g: table([row[: at + 1] if at else row for at, row in enumerate(matrix(g))]),
        ANY,
        True,
    ),
    "matrix, top names": Writer(lambda g: table([row[1:] for row in matrix(g)]), WORDED, True),
    "matrix, left names": Writer(lambda g: table(matrix(g)[1:]), WORDED, True),
    "matrix market": Writer(by(market), ("counted",), True),
    "matrix market, general": Writer(
        by(market, symmetry="general", field="pattern"), ("counted",), True
    ),
    "matrix market, array": Writer(by(market, dense=True), ("counted",), True),
}

MARKED_FORMATS = {
    "gml": Writer(by(nx.write_gml), ANY, True),
    "graphml": Writer(by(nx.write_graphml_xml), ANY, True),
    "graphml, utf-16": Writer(by(nx.write_graphml_xml, encoding="utf-16"), ANY, True),
    "graphml, latin-1": Writer(by(nx.write_graphml_xml, encoding="iso-8859-1"), ANY, True),
    "gexf": Writer(by(nx.write_gexf), ANY, True),
    "pajek": Writer(by(nx.write_pajek), LATIN, True),
    "pajek, arcs": Writer(lambda g: pajek(g, "*Arcs"), LATIN, True),
    "pajek, lists": Writer(lambda g: pajek(g, "*Edgeslist"), LATIN, True),
    "pajek, matrix": Writer(lambda g: pajek(g, "*Matrix"), LATIN, True),
    "node-link": Writer(as_json(lambda g: nx.node_link_data(g, edges="edges")), ANY, True),
    "node-link, positions": Writer(as_json(by_position), ANY, True),
    "adjacency json": Writer(as_json(nx.adjacency_data), ANY, True),
    "cytoscape": Writer(as_json(nx.cytoscape_data), ANY, True),
    "cytoscape, flat": Writer(as_json(elements), ANY, True),
    "dict of lists": Writer(as_json(nx.to_dict_of_lists), ANY, True),
    "dict of dicts": Writer(as_json(nx.to_dict_of_dicts), ANY, True),
    "json pairs": Writer(as_json(pairs)),
    "printed pairs": Writer(lambda g: repr(pairs(g)).encode()),
    "printed dict": Writer(lambda g: repr(nx.to_dict_of_lists(g)).encode(), ANY, True),
    "pandas json": Writer(lambda g: frame(g).to_json().encode()),
    "json lines": Writer(lambda g: frame(g).to_json(orient="records", lines=True).encode()),
}

OTHER_PROGRAMS = {
    "metis": Writer(metis, ("counted",), True),
    "dot": Writer(dot, ANY, True),
    "gdf": Writer(gdf, ANY, True),
    "dl, matrix": Writer(lambda g: dl(g, "fullmatrix"), ANY, True),
    "dl, edges": Writer(lambda g: dl(g, "edgelist1"), ANY, True),
    "vna": Writer(lambda g: lines('"{u}" "{v}" {w}', g, "*Tie data\nfrom to strength\n"), LATIN),
    "dimacs": Writer(
        lambda g: lines("e {u} {v} {w}", g, f"p edge {len(g)} 9\n"), ("counted",), True
    ),
    "lgl": Writer(by_igraph("write_lgl"), BARE, True),
    "ncol": Writer(by_igraph("write_ncol"), BARE),
    "multiline": Writer(by(nx.write_multiline_adjlist), LATIN, True),
    "edge rows": Writer(lambda g: table(zip(*edges(g), strict=True)), LATIN),
    "parquet": Writer(lambda g: frame(g).to_parquet()),
    "feather": Writer(by(lambda g, file: frame(g).to_feather(file))),
    "npy": Writer(by(lambda g, file: np.save(file, np.array(edges(g), float))), ("numbers",)),
    "npz": Writer(
        by(lambda g, file: np.savez(file, edges=pairs(g), weights=[w for *_, w in edges(g)]))
    ),
    "matlab": Writer(
        by(lambda g, file: scipy.io.savemat(file, {"Problem": {"A": nx.to_scipy_sparse_array(g)}})),
        ("counted",),
        True,
    ),
}

CONTAINERS = {
    "gzip": Writer(lambda g: gzip.compress(table(headed(g)), mtime=0)),
    "bzip2": Writer(lambda g: bz2.compress(by(nx.write_gml)(g)), ANY, True),
    "xz": Writer(lambda g: lzma.compress(table(pairs(g)), preset=0)),
    "zip, newman": Writer(
        lambda g: zipped({"x.txt": PROSE, "x.gml": by(nx.write_gml)(g)}), ANY, True
    ),
    "zip, repository": Writer(
        lambda g: zipped({"readme.html": b"<html>" + PROSE, "x.edges": table(pairs(g))})
    ),
    "zip, two tables": Writer(
        lambda g: zipped({"d/a.csv": table(node_rows(g)), "d/b.csv": table(headed(g))}), ANY, True
    ),
    "zip, no headers": Writer(
        lambda g: zipped({"nodes.txt": table([[u] for u in g]), "edges.txt": table(pairs(g))}),
        LATIN,
        True,
    ),
    "tar, konect": Writer(
        lambda g: tarred(
            {
                "x/README.x": PROSE,
                "x/meta.x": b"code: X\nname: x\n",
                "x/out.x": lines("{u} {v}", g, "% sym\n"),
            }
        ),
        BARE,
    ),
    "xlsx": Writer(
        lambda g: workbook({"Sheet1": [["Links"], [], *((None, *row) for row in headed(g))]}), LATIN
    ),
    "xlsx, notes first": Writer(
        lambda g: workbook({"Info": PROSE_ROWS, "Sheet2": pairs(g)}), LATIN
    ),
    "xlsx, one column": Writer(
        lambda g: workbook({"Sheet1": [["Source,Target"], *([f"{u},{v}"] for u, v in pairs(g))]}),
        LATIN,
    ),
    "xlsx, matrix": Writer(lambda g: workbook({"Sheet1": matrix(g, zero=None)}), LATIN, True),
    "xlsx, nodexl": Writer(
        lambda g: workbook(
            {
                "Edges": [
                    ["", "", "Visual Properties"],
                    ["Vertex 1", "Vertex 2", "Color"],
                    *pairs(g),
                ],
                "Vertices": [["", "Visual Properties"], ["Vertex", "Color"], *([u] for u in g)],
            }
        ),
        LATIN,
        True,
    ),
}

WRITERS = EDGE_TABLES | LISTS_AND_MATRICES | MARKED_FORMATS | OTHER_PROGRAMS | CONTAINERS
