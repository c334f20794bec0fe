"""Chances from options and columns, and what becomes of an edge that is listed twice."""

import json

import networkx
import pytest

from ffp2core import from_networkx, generate, to_networkx
from ffp2core.generators import FAMILIES
from tests.ffp2core.formats.samples import PAWS, opened, refusal, workbook


def chances_of(instance):
    """The fire's, such as "a-b:0.3 b-c:1"."""
    edges = zip(map(instance.ids_at, instance.edges), instance.fire_chance, strict=True)
    return " ".join(f"{a}-{b}:{chance:g}" for (a, b), chance in edges)


def links(pairs, **top):
    edges = [{"source": a, "target": b} for a, b in pairs.split()]
    return json.dumps({"directed": False, "nodes": list("abc"), "edges": edges} | top)


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("from,to,p\na,b,0.3\nb,c,0\nc,d,1\nd,d,-5\n", "p"),
        ("from;to;p\na;b;0,3\nb;c;never\nc;d;1,0\n", "P"),
        ("from;to;p\na;b;30,0 %\nb;c;0 %\nc;d;100 %\n", "p"),
        ("who,whom,risk\na,b,30%\nb,c,0%\nc,d,100%\n", "risk"),
        ("a b 30%\nb c 0%\nc d 100%\n", "weight"),
        ("from,to,Chance (%)\na,b,30\nb,c,0\nc,d,100\n", "chance"),
        (workbook(s=[["from", "to", "p %"], ["a", "b", 0.3], ["b", "c", 0], ["c", "d", 1]]), "p"),
    ],
    ids=["plain", "commas", "signs", "odd header", "no header", "per cent", "workbook"],
)
def test_chances_are_read_as_people_write_them(content, column):
    found = opened(content, fire_chance=column)
    assert chances_of(found.instance) == "a-b:0.3 b-c:0 c-d:1"
    assert (found.instance.flood_chance == 1).all()
    assert not any("ignored" in note or "like any other" in note for note in found.notes)


@pytest.mark.parametrize("chance", [0.07, "0.07", "0,07", "7%", "7 %"])
def test_one_chance_for_all_edges(chance):
    game = opened("1 2\n2 3\n", flood_chance=chance, retry="yes").instance
    assert (game.flood_chance.tolist(), game.retry) == ([0.07, 0.07], True)


def test_what_may_or_may_not_be_per_cent_gets_a_note():
    for heading, first, chance, said in (("pct", 0.3, 0.005, "in per"), ("p", "3%", 0.5, "not as")):
        found = opened(f"from,to,{heading}\na,b,{first}\nb,c,0.5\n", fire_chance=heading)
        assert found.instance.fire_chance[1] == chance
        assert said in found.notes[0]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "is missing"),
        ("30", "must be a chance from 0 to 1, not '30'; for per cent, write 30%"),
        ("130%", "must be a chance from 0 to 1, not '130%'"),
        ("-0.1", "must be a chance from 0 to 1"),
        ("high%", "must be a number, not 'high%'"),
    ],
)
def test_a_bad_chance_is_named_with_its_line_and_edge(cell, cause):
    message = refusal(f"from,to,p\na,b,0.3\n\nb,c,{cell}\n", fire_chance="p")
    assert f"line 4: the edge from 'b' to 'c': p {cause}" in message


def test_a_probability_is_offered_but_not_taken():
    table = "from,to,probability\na,b,0.3\nb,c,0.3\n"
    found = opened(table)
    assert found.instance.is_classic
    assert "the option fire_chance or flood_chance makes 'probability'" in found.notes[0]
    assert opened(table, fire_chance=1).notes == ()
    assert "retry has no effect" in opened(table, fire_chance=1, retry=True).notes[0]


def test_version_1_points_to_a_chance_however_late_it_comes():
    edges = [{"source": node, "target": node + 1} for node in range(150)]
    edges[-1]["flood_chance"] = 0.5
    data = {"format": "ffp2-instance", "version": 1, "nodes": list(range(151)), "edges": edges}
    found = opened(json.dumps(data | {"graph": {"retry": True}}))
    assert found.instance.is_classic
    assert "the option flood_chance" in found.notes[0]
    assert "the option retry" in found.notes[1]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", PAWS)
def test_no_format_raises_a_chance_by_its_way_of_listing_edges(kind, directed):
    assert set(opened(PAWS[kind], fire_chance=0.3, directed=directed).instance.fire_chance) == {0.3}


@pytest.mark.parametrize(
    ("content", "chance", "said"),
    [
        ("a b\nb a\nb c\n", 0.3, "1 reverse edge without raising the chance"),
        ("# Undirected\na b\nb a\nb c\n", 0.3, "1 reverse edge"),
        ("a b\na b\nb c\n", 0.51, "1 parallel edge and combined the chances"),
        ("a b\na b\nb a\nb a\nb c\n", 0.51, "2 parallel edges"),
        (links("ab ba bc", directed=True), 0.3, "1 reverse edge"),
        (links("ab ba bc cb"), 0.3, "2 reverse edges"),
        (links("ab ba bc"), 0.51, "1 parallel edge"),
        (links("ab ba bc", format="ffp2-instance", version=2), 0.51, "1 parallel edge"),
    ],
)
def test_only_true_repeats_combine(content, chance, said):
    found = opened(content, fire_chance=0.3)
    assert chances_of(found.instance) == f"a-b:{chance} b-c:0.3"
    assert said in found.notes[0]


def test_of_two_ways_the_likelier_counts_unless_directions_are_kept():
    matrix = ",a,b,c\na,0,30%,0\nb,40%,0,5%\nc,0%,5%,0\n"
    assert chances_of(opened(matrix, fire_chance="weight").instance) == "a-b:0.4 b-c:0.05"
    directed = opened(matrix, fire_chance="weight", directed=True).instance
    assert chances_of(directed) == "a-b:0.3 b-a:0.4 b-c:0.05 c-b:0.05"


def test_a_multigraph_combines_its_chances():
    graph = networkx.MultiGraph([("a", "b", {"p": 0.5}), ("b", "a", {"p": 0.2})])
    with pytest.warns(UserWarning, match="combined the chances"):
        assert chances_of(from_networkx(graph, fire_chance="p")) == "a-b:0.6"


@pytest.mark.parametrize("write", [networkx.generate_graphml, networkx.generate_gml])
def test_chances_survive_the_files_that_networkx_writes(write):
    game = opened("0 1 0.1\n1 2 0\n2 0 1e-9\n", fire_chance="weight", retry=True).instance
    found = opened("\n".join(write(to_networkx(game))))
    assert (found.instance.fingerprint, found.notes) == (game.fingerprint, ())


@pytest.mark.parametrize("kind", FAMILIES)
def test_chances_change_nothing_else_about_a_generated_game(kind):
    game = generate(30, seed=4, kind=kind, fire_chance=0.3, flood_chance=0.6, retry=True)
    assert (set(game.fire_chance), set(game.flood_chance), game.retry) == ({0.3}, {0.6}, True)
    certain = game.replace(fire_chance=1, flood_chance=1, retry=False)
    assert certain.fingerprint == generate(30, seed=4, kind=kind).fingerprint
