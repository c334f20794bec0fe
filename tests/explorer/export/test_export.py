import re
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from explorer.content.examples import EXAMPLES
from explorer.drawing.graph_style import PALETTES, look_for
from explorer.export import KINDS, ExportStopped, export, export_bytes, fonts
from explorer.export.marks import HEIGHT, WIDTH
from ffp2core import InputError, Instance
from ffp2core.game import BOTH
from tests.explorer.export.reading import (
    SVG,
    csv_rows,
    html_scene,
    node_points,
    played,
    probes,
    svg_texts,
)

AWKWARD = ["</script><b>", "$$x$$ $title", "=1+1", "a\x00\ud800b", "<!--&amp;", "Łódź Київ 東京"]
LITERAL = [text.replace("\x00\ud800", r"\x00\ud800") for text in AWKWARD]


def burning_path(ids, **more):
    edges = [(node, node + 1) for node in range(len(ids) - 1)]
    return played(Instance(ids, edges, state=[1] + [0] * (len(ids) - 1), **more))


@pytest.fixture
def worked():
    return EXAMPLES["ten-nodes-fire-and-flood"].load()


def test_svg_shows_the_step_with_its_loss_and_legend(worked):
    content = export_bytes("svg", worked, step=2)
    texts = svg_texts(content)
    assert {"Ten nodes, fire and flood", "Step 2 of 4", "Loss 348"} <= set(texts)
    assert " ".join(texts[-10:]) == "Untouched 0 Burning 0 Flooded 2 Both 4 Defended 4"
    polygons = ElementTree.fromstring(content).iter(f"{SVG}polygon")
    corners = [len(polygon.get("points").split()) for polygon in polygons]
    # Nodes, then the legend. A diamond has four corners, and its upper half three.
    assert (corners.count(3), corners.count(4)) == (2 + 4 + 3, 4 + 4 + 2)


def test_the_legend_uses_the_instances_words_and_only_possible_states():
    texts = svg_texts(export_bytes("svg", burning_path(range(3), elements=("worm", "virus"))))
    assert texts[-6::2] == ["Untouched", "Worm", "Defended"]


@pytest.mark.parametrize("palette", PALETTES)
@pytest.mark.parametrize("dark", [False, True])
def test_png_paints_each_node_in_its_state(palette, dark):
    town, look = EXAMPLES["town"].load(), look_for(palette, dark)
    image = Image.open(BytesIO(export_bytes("png", town, step=5, look=look)))
    assert image.size == (2 * WIDTH, 2 * HEIGHT)
    assert BOTH in town.timeline.codes(5)
    points, codes = probes(node_points(town), town.timeline.codes(5), palette != "paper")
    assert [image.getpixel(tuple(point)) for point in (2 * points).astype(int).tolist()] == [
        ImageColor.getrgb(look.fills[code]) for code in codes
    ]


@pytest.mark.parametrize("dark", [False, True])
def test_gif_has_every_step_evenly_timed_in_exact_colours(dark):
    town, look = EXAMPLES["town"].load(), look_for(dark=dark)
    points = node_points(town)
    gif = Image.open(BytesIO(export_bytes("gif", town, look=look)))
    assert gif.n_frames == town.timeline.num_steps + 1
    fills = np.array([ImageColor.getrgb(fill) for fill in look.fills])
    durations = set()
    for step, frame in enumerate(ImageSequence.Iterator(gif)):
        durations.add(frame.info["duration"])
        pixels = np.asarray(frame.convert("RGB"))
        assert tuple(pixels[0, 0]) == ImageColor.getrgb(look.background)
        places, codes = probes(points, town.timeline.codes(step))
        x, y = places.astype(int).T
        assert np.array_equal(pixels[y, x], fills[codes])
    assert len(durations) == 1


def test_long_games_are_thinned_but_keep_both_ends():
    game = burning_path(range(1200))
    assert 12 <= Image.open(BytesIO(export_bytes("gif", game))).n_frames <= 60
    steps = html_scene(export_bytes("html", game))["steps"]
    assert (steps[0], steps[-1]) == (0, 1199)
    assert len(steps) <= 1001
    assert len(csv_rows(export_bytes("csv", game))) == 1200


def test_csv_lists_each_step(worked):
    rows = csv_rows(export_bytes("csv", worked))
    assert [row["loss"] for row in rows] == ["46", "194", "348", "351", "352"]
    assert rows[1] == {
        **{"step": "1", "untouched": "3", "burning": "2", "flooded": "2", "both": "1"},
        **{"defended": "2", "fire_loss": "24", "flood_loss": "170", "loss": "194"},
        **{"newly_defended": "6; 8", "newly_burning": "7; 9", "newly_flooded": "2; 9"},
    }


def test_users_text_stays_literal():
    game = burning_path(AWKWARD, name="</title><i>$script", elements=("<u>", "=b"))
    assert {*LITERAL, "</title><i>$script"} <= set(svg_texts(export_bytes("svg", game)))
    page = export_bytes("html", game)
    assert html_scene(page)["names"] == LITERAL
    assert page.count(b"</script>") == 2
    assert not re.search(b"<[biu]>|<!--", page)
    cells = [row["newly_burning"] for row in csv_rows(export_bytes("csv", game))]
    assert cells == [text.replace("=", "'=") for text in LITERAL]
    assert Image.open(BytesIO(export_bytes("png", game))).format == "PNG"


def test_long_names_are_cut_to_fit():
    title = svg_texts(export_bytes("svg", burning_path("ab", name="W" * 5000)))[2]
    assert title.endswith("W…")
    assert fonts.text_width(title, 22, bold=True) <= 600


def test_accents_greek_and_cyrillic_need_no_system_font(monkeypatch):
    monkeypatch.setattr(fonts, "_system_files", list)
    fonts._file_for.cache_clear()
    pieces = fonts.runs("ŁéΩЖ", 20, bold=False)
    assert {font.getname()[0] for _, font in pieces} == {"Roboto"}
    assert fonts.text_width("東京", 20) > 0
    fonts._file_for.cache_clear()


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_is_written_by_its_suffix_even_for_one_lone_node(kind, tmp_path):
    game, path = played(Instance(["a"], [])), tmp_path / f"game.{kind.upper()}"
    export(game, path)
    starts = {"gif": b"GIF8", "svg": b"<svg", "png": b"\x89PNG", "html": b"<!DOC", "csv": b"step,"}
    assert path.read_bytes().startswith(starts[kind])


def test_given_coordinates_are_used():
    scene = html_scene(export_bytes("html", burning_path("ab"), coordinates=[(7, 0), (7, 900)]))
    (first_x, first_y), (second_x, second_y) = scene["points"]
    assert first_x == second_x
    assert first_y > second_y


def test_bad_requests_name_their_cause_and_write_nothing(worked, tmp_path):
    with pytest.raises(InputError, match=r"game\.mp4.*\.gif, \.svg"):
        export(worked, tmp_path / "game.mp4")
    with pytest.raises(InputError, match="step must be at most 4"):
        export(worked, tmp_path / "game.png", step=5)
    with pytest.raises(InputError, match="each of 10 nodes"):
        export(worked, tmp_path / "game.png", coordinates=np.zeros((3, 2)))
    with pytest.raises(InputError, match="unknown kind of export"):
        export_bytes("pdf", worked)
    answers = iter([False] * 30)
    with pytest.raises(ExportStopped):
        export(worked, tmp_path / "game.gif", should_stop=lambda: next(answers, True))
    assert not list(tmp_path.iterdir())
