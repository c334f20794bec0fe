from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

import explorer.cli
import ffp2core
from explorer.drawing.graph_style import look_for
from explorer.export import KINDS, export_bytes
from explorer.export.cell_map import cell_colour
from explorer.export.contours import contour
from explorer.export.frames import Frames
from ffp2core import InputError, Instance
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED
from tests.explorer.export.reading import SVG, csv_rows, html_scene, node_points, played, svg_texts

LOOK = look_for()
ROAD = Instance(
    ["camp", "farm", "mill", "dam"],
    [(0, 1), (1, 2), (3, 2)],
    directed=True,
    fire_time=[0.3, 4, None],
    flood_time=[None, None, 2.5],
    state=[BURNING, 0, 0, FLOODED],
    timetable=[(0.3, 1), (1, 1)],
    coordinates=[(0, 0), (1, 0), (3, 0), (3, 1)],
)


def elements(content, tag):
    return list(ElementTree.fromstring(content).iter(SVG + tag))


def dots(game, colour, time):
    circles = [
        circle
        for group in elements(export_bytes("svg", game, time=time), "g")
        if group.get("fill") == colour
        for circle in group.iter(f"{SVG}circle")
    ]
    return [(float(circle.get("cx")), float(circle.get("cy"))) for circle in circles]


def test_an_element_is_seen_on_its_way_and_waits_at_a_defence():
    _, farm, mill, _ = node_points(played(ROAD))
    ((x, y),) = dots(played(ROAD), LOOK.fire, time=2.3)
    assert (x, y) == pytest.approx((farm + mill) / 2, abs=5)
    assert not dots(played(ROAD, ["farm"]), LOOK.fire, time=2.3)
    held = played(ROAD.replace(delay=2), ["farm"])
    assert not dots(held, LOOK.fire, time=2.3)
    assert dots(held, LOOK.fire, time=4.3)[0][0] == pytest.approx(x, abs=1)


def test_edges_show_their_direction_and_whose_they_are():
    content = export_bytes("svg", played(ROAD), time=0)
    assert svg_texts(content)[-3:] == ["One way", "Fire only", "Flood only"]
    paths = elements(content, "path")
    fire_only, flood_only, *_ = (path for path in paths if path.get("stroke-dasharray"))
    assert [path.get("d").count("M") for path in (fire_only, flood_only)] == [2, 1]
    assert fire_only.get("stroke-dasharray") != flood_only.get("stroke-dasharray")
    arrows = next(path.get("d") for path in paths if path.get("d").endswith("z"))
    tip, wing, *_ = arrows.removeprefix("M").split("L")
    assert float(tip.split()[0]) > float(wing.split()[0])


def test_a_game_with_only_directions_still_counts_steps():
    game = played(Instance("abc", [(0, 1), (2, 1)], directed=True, state=[BURNING, 0, 0]))
    assert {"Step 1 of 1", "Loss 2", "One way"} <= set(svg_texts(export_bytes("svg", game)))
    assert "time" not in csv_rows(export_bytes("csv", game))[0]


def test_a_picture_shows_a_time_or_the_end_of_a_step():
    def heading(**moment):
        return set(svg_texts(export_bytes("svg", played(ROAD), **moment)))

    assert {"Time 0.3 of 4.3", "Loss 3"} <= heading(time=0.1 + 0.2)
    assert {"Time 0.299999 of 4.3", "Loss 2"} <= heading(step=0)
    assert {"Time 4.3 of 4.3", "Loss 5"} <= heading() & heading(step=2) & heading(time=99)
    with pytest.raises(InputError, match="a step or a time, not both"):
        heading(step=1, time=1)
    with pytest.raises(InputError, match="time must be a number at least 0"):
        heading(time=float("nan"))


def test_the_command_takes_a_time(tmp_path):
    ffp2core.save(ROAD, tmp_path / "road.json")
    files = [str(tmp_path / name) for name in ("road.json", "road.svg")]
    assert explorer.cli.main(["export", *files, "--time", "2.5"]) == 0
    assert "Time 2.5 of 4.3" in svg_texts((tmp_path / "road.svg").read_bytes())


def test_a_node_that_is_defended_and_lost_shows_both():
    game = played(ROAD.replace(delay=2), ["farm"])
    image = Image.open(BytesIO(export_bytes("png", game)))
    x, y = (2 * node_points(game)[1]).astype(int)
    above = [image.getpixel((x, y - up)) for up in range(50)]
    assert above[0] == ImageColor.getrgb(LOOK.fills[BURNING])
    assert ImageColor.getrgb(LOOK.fills[DEFENDED]) in above
    assert "Defended 0 Defended, but lost 1" in " ".join(svg_texts(export_bytes("svg", game)))


def test_the_table_has_a_row_for_each_time():
    rows = csv_rows(export_bytes("csv", played(ROAD.replace(delay=2), ["farm"])))
    names = ("step", "time", "loss", "defended_but_lost", "newly_defended", "newly_burning")
    assert [[row[name] for name in names] for row in rows] == [
        ["0", "0", "2", "0", "", "camp"],
        ["1", "0.3", "3", "1", "farm", "farm"],
        ["2", "1", "3", "1", "", ""],
        ["2", "2.5", "4", "1", "", ""],
        ["2", "6.3", "5", "1", "", "mill"],
    ]


def test_frames_agree_with_the_timeline():
    land = ffp2core.generate(150, 2, 2, 3, kind="landscape").replace(delay=1.5)
    game = ffp2core.simulate(land, range(0, 150, 2))
    frames = Frames(game, np.append(game.step_times[1:] - 1e-6, game.end_time))
    assert frames.counts[-1, -1] > 0
    assert np.array_equal(frames.counts[:, :-1], game.counts)
    assert frames.losses == pytest.approx(game.losses)


def test_a_grid_is_a_map_of_cells_with_lines_of_equal_arrival_time():
    game = played(ffp2core.generate(400, kind="landscape", losses="unit"), range(14, 400, 20))
    image = Image.open(BytesIO(export_bytes("png", game)))
    points = node_points(game)
    corners = 2 * (points + 0.4 * (points[1, 0] - points[0, 0]))
    painted = np.array([image.getpixel(tuple(corner)) for corner in corners.astype(int).tolist()])
    for state in (BURNING, BOTH):
        cells = painted[game.timeline.codes() == state]
        assert np.mean(cells == ImageColor.getrgb(cell_colour(state, LOOK))) > 0.85
    assert {"10", "Equal arrival time"} <= set(svg_texts(export_bytes("svg", game)))
    assert "10" not in svg_texts(export_bytes("svg", game, time=2))


def test_a_line_of_equal_time_runs_between_cells_and_stops_at_walls():
    points = np.array([(0, 0), (10, 0), (10, 10), (0, 10)])
    square = np.array([[0, 1, 2, 3]])
    arrivals = np.array([0, 4, 5, 0.0])
    no_walls = np.zeros(4, bool)
    assert contour(square, points, arrivals, 1, no_walls).tolist() == [[2.5, 0, 2, 10]]
    assert not contour(square, points, arrivals, 1, arrivals == 5).size
    assert not contour(square, points, arrivals * (1, 1, np.inf, 1), 1, no_walls).size


def test_thousands_of_arrivals_stay_bounded():
    game = played(ROAD.replace(timetable=None, interval=0.001, firefighters=1))
    assert game.timeline.num_steps > 4000
    assert Image.open(BytesIO(export_bytes("gif", game))).n_frames == 60
    clock = html_scene(export_bytes("html", game))["clock"]
    assert len(clock["times"]) <= 1001
    assert [clock["times"][clock["stops"][end]] for end in (0, -1)] == [0, 4.3]


@pytest.mark.parametrize("kind", KINDS)
def test_a_timed_game_in_which_nothing_moves(kind):
    assert export_bytes(kind, played(ROAD.replace(horizon=0)))
    assert export_bytes(kind, played(Instance("a", [], delay=1, coordinates=[(0, 0)])))
