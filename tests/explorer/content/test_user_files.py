import pytest

from explorer.content.user_files import advice_on, open_with_interval, run_or_greedy, unused
from explorer.server.hosting import PAGE_LIMITS

ROADS = {"roads.csv": b"from,to,metres,hours\na,b,80,0.5\nb,c,123,0.25\nc,d,400,2\n"}


@pytest.mark.parametrize(
    ("options", "interval"),
    [
        ({"fire_time": "metres"}, 120),
        ({"flood_time": "metres"}, 120),
        ({"fire_time": "metres", "flood_time": "hours"}, 0.5),
        ({"fire_time": "metres", "interval": "30"}, 30),
        ({"fire_time": "never"}, 1),
        ({}, 1),
    ],
)
def test_firefighters_come_at_the_pace_of_a_typical_edge(options, interval):
    opened = open_with_interval(ROADS, PAGE_LIMITS, {"interval": "auto"} | options)
    assert opened.instance.interval == interval
    assert not any("every 1;" in note for note in opened.notes)


def test_only_what_a_file_holds_and_the_game_lacks_is_offered():
    def offer(files, **options):
        return unused(open_with_interval(files, PAGE_LIMITS, options))

    assert offer({"plain.txt": b"a b\nb c\n"}) == ""
    assert offer({"arcs.net": b"*Vertices 2\n*Arcs\n1 2\n"}) == "directions"
    assert offer(ROADS) == "times"
    assert offer(ROADS, fire_time="metres") == ""


@pytest.mark.parametrize(("interval", "advised"), [("10", False), ("1000", True)])
def test_a_first_plan_that_saves_little_says_so(interval, advised):
    options = {"fire_time": "metres", "burning": "a", "interval": interval}
    opened = open_with_interval(ROADS, PAGE_LIMITS, options)
    assert bool(advice_on(opened, run_or_greedy(opened))) == advised
