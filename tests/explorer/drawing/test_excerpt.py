import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import explorer.cli
import ffp2core
from explorer.drawing.board.component import Board, Position
from explorer.drawing.board.excerpts import Excerpts
from explorer.drawing.board.overlays import difference_map
from explorer.drawing.board.risk_map import with_odds
from explorer.drawing.board.scene import Pane, Scene
from explorer.drawing.crowding import crowding
from explorer.drawing.graph_style import look_for
from explorer.drawing.layouts import layout
from explorer.drawing.odds import measured
from explorer.export import export_bytes
from ffp2core import InputError, simulate
from ffp2core.formats import run_text
from ffp2core.result import result_of
from tests.explorer.drawing.games import on_fire
from tests.explorer.export.reading import html_scene, svg_texts

PATH = on_fire(nx.path_graph(9))


def excerpt(*timelines, kind="auto", **scene):
    drawing = layout(timelines[0].instance, kind)
    return Excerpts().of(Scene(list(map(Pane, timelines)), **scene), drawing)


def shown(*timelines, **scene):
    return np.flatnonzero(excerpt(*timelines, **scene).shown).tolist()


def test_it_has_the_lost_the_defended_and_the_selected():
    game = simulate(PATH, [8, 2])
    assert shown(game) == [0, 1, 2, 8]
    assert excerpt(game).note == "5 of 9 nodes hidden"
    assert shown(game, selected=5) == [0, 1, 2, 5, 8]


def test_the_border_is_where_an_element_could_have_gone_on():
    assert shown(simulate(PATH.replace(horizon=2))) == [0, 1, 2, 3]
    one_way = on_fire(nx.DiGraph([(0, 1), (2, 1), (1, 3)]), directed=True, horizon=1)
    assert shown(simulate(one_way)) == [0, 1, 3]


def test_a_border_that_would_bury_the_game_is_only_counted():
    game = simulate(on_fire(nx.star_graph(200), horizon=0))
    assert excerpt(game).note == "200 of 201 nodes hidden, 200 of them next to a lost one"


def test_two_games_share_one_excerpt():
    a, b = simulate(PATH, [1]), simulate(PATH, [8, 2])
    assert shown(a, b) == shown(a, overlay=difference_map(a, b, look_for())) == [0, 1, 2, 8]


def test_a_risk_map_leaves_out_what_is_rarely_lost():
    game = simulate(PATH.replace(fire_chance=0.15))
    scene = with_odds(Scene([Pane(game)]), measured(game, measured(game)), "any", look_for())
    found = Excerpts().of(scene, layout(game.instance))
    assert found.note == "6 of 9 nodes hidden, each lost in under 1% of outcomes"


@pytest.mark.parametrize("instance", [PATH, PATH.replace(state=0)], ids=["all", "nothing"])
def test_nothing_is_hidden_if_all_or_nothing_is_reached(instance):
    found = excerpt(simulate(instance))
    assert found.shown.all()
    assert found.note.startswith("No node hidden")


@pytest.mark.parametrize("kind", ["force", "rings"])
def test_nodes_use_the_freed_room_but_not_while_plans_change(kind):
    instance = on_fire(nx.grid_2d_graph(15, 15), firefighters=3)
    game = simulate(instance, [1, 15, 224])
    assert excerpt(game, kind=kind).room_for < 20
    still = excerpt(game, kind=kind, restless=True)
    whole = layout(instance, kind).coordinates
    assert np.array_equal(still.coordinates[still.shown], whole[[0, 1, 15, 224]])


def test_a_scene_in_which_any_node_may_be_clicked_hides_none():
    board, drawing, scene = Board(), layout(PATH), Scene([Pane(simulate(PATH, [1]))])
    board.draw(scene, drawing, look_for(), Position(), "reached")
    assert json.loads(board.excerpt)["note"] == "7 of 9 nodes hidden"
    board.draw(replace(scene, whole=True), drawing, look_for(), Position(), "reached")
    assert json.loads(board.excerpt).keys() == {"serial"}


def test_only_edges_that_would_cover_the_drawing_recede():
    ball, grid = on_fire(nx.gnm_random_graph(400, 2400, seed=1)), on_fire(nx.grid_2d_graph(20, 20))
    assert crowding(grid, layout(grid).coordinates) < 1 < crowding(ball, layout(ball).coordinates)
    pictures = export_bytes("svg", result_of(simulate(ball)))
    assert f'stroke="{look_for().edge}" stroke-width="0.'.encode() not in pictures


def test_exports_follow_the_saved_view_and_count_the_whole_graph(tmp_path):
    run = replace(result_of(simulate(PATH, [1])), view={"part": "reached"})
    assert html_scene(export_bytes("html", run))["names"] == ["0", "1"]
    saved, picture = tmp_path / "run.json", tmp_path / "out.svg"
    saved.write_text(run_text(run))
    command = ["export", str(saved), str(picture), "--force"]
    assert explorer.cli.main(command) == 0
    assert "7 of 9 nodes hidden Untouched 7" in " ".join(svg_texts(picture.read_bytes()))
    assert explorer.cli.main([*command, "--part", "whole"]) == 0
    assert b"hidden" not in picture.read_bytes()
    with pytest.raises(InputError, match="did you mean 'reached'"):
        export_bytes("svg", run, part="reach")


def test_a_map_is_cropped():
    land = ffp2core.generate(400, 1, 0, kind="landscape").replace(horizon=1)
    page = html_scene(export_bytes("html", result_of(simulate(land)), part="reached"))
    columns, rows = (len(set(axis)) for axis in zip(*page["points"], strict=True))
    assert columns * rows == len(page["points"]) < 200
