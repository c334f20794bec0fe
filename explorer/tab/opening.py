"""Making the instance that an address names: an example, a lesson, or generator settings."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from explorer.content.examples import EXAMPLES, Example
from explorer.content.lessons import LESSONS, Lesson
from explorer.drawing.layouts import layout
from explorer.server import warm_up
from explorer.server.hosting import HOSTING, PAGE_LIMITS
from explorer.tab.chances import CHANCE_SETTINGS, with_settings
from explorer.tab.state import Work
from ffp2core import InputError, Result, generate, solve
from ffp2core.errors import unknown_name
from ffp2core.generators import FAMILIES, LOSSES, check_size
from ffp2core.limits import LARGEST_SEED
from ffp2core.play import carry_plan, with_crew_size
from ffp2core.result import result_of
from ffp2core.settings import configure, describe, setting


@dataclass(frozen=True)
class Recipe:
    kind: str = setting("paper", "Kind of graph", "Its family.", choices=tuple(FAMILIES))
    nodes: int = setting(
        100, "Nodes", "How many nodes.", symbol="n", least=1, most=PAGE_LIMITS.nodes
    )
    degree: float = setting(
        0.0, "Neighbours per node", "The mean to aim for; 0 takes the kind's usual one.", most=1000
    )
    fires: int = setting(3, "Fires", "Nodes that burn at the start.", symbol="N_b")
    floods: int = setting(3, "Floods", "Nodes that are flooded at the start.", symbol="N_f")
    firefighters: int = setting(
        5, "Firefighters per step", "How many nodes each step can defend.", symbol="N_F"
    )
    losses: str = setting(
        "random", "Losses", "Random ones that sum to 500 for each element, or 1.", choices=LOSSES
    )
    seed: int = setting(0, "Seed", "The same seed gives the same instance.", most=LARGEST_SEED)


ORIGIN_KEYS = ("example", "lesson", "file", *describe(Recipe), *CHANCE_SETTINGS)
_NAMING_KEYS = frozenset({"example", "lesson", "file"})


def run_of(origin: Mapping[str, str]) -> Result:
    """The instance with the plan that it opens with."""
    is_named = bool(origin.keys() & _NAMING_KEYS)
    recipe = {name: text for name, text in origin.items() if name not in CHANCE_SETTINGS}
    run = _named(origin) if is_named else _generated(configure(Recipe, recipe, "generator"))
    instance = with_settings(run.instance, origin)
    if is_named and "firefighters" in origin:
        count = describe(Recipe)["firefighters"].checked("firefighters", origin["firefighters"])
        instance = with_crew_size(instance, count)
    if instance is run.instance:
        return run
    warm_up.wait_to_play(instance.kind)
    return result_of(carry_plan(run.timeline, instance))


def prepared(
    run: Result,
    origin: Mapping[str, str] | None,
    kind: str = "auto",
    should_stop: Callable[[], bool] = bool,
) -> Work:
    """Lay a run out, which is slow for a large graph without coordinates."""
    warm_up.wait_to_play(run.instance.kind)
    PAGE_LIMITS.check(run.timeline.instance.num_nodes, run.instance.num_edges)
    if kind == "file" and run.instance.coordinates is None:
        kind = "auto"
    drawing = layout(run.instance, kind, should_stop)
    reading = HOSTING.reading if origin and "file" in origin else ""
    work = Work(run, drawing, origin, kind, run if origin else None, reading=reading)
    if origin is None or not origin.keys() & CHANCE_SETTINGS:
        return work
    if origin.keys() & _NAMING_KEYS:
        return dataclasses.replace(work, unscaled=_named(origin).instance)
    certain = run.instance.replace(fire_chance=1, flood_chance=1, retry=False)
    return dataclasses.replace(work, unscaled=certain)


def work_of(origin: Mapping[str, str], should_stop: Callable[[], bool] = bool) -> Work:
    return prepared(run_of(origin), origin, should_stop=should_stop)


def opens_at_once(origin: Mapping[str, str]) -> bool:
    """Whether this is an example or a lesson whose game needs nothing compiled."""
    if "file" in origin or not origin.keys() & {"example", "lesson"}:
        return False
    is_changed = origin.keys() & CHANCE_SETTINGS
    return warm_up.can_play("random" if is_changed else _stored(origin).instance.kind)


def _named(origin: Mapping[str, str]) -> Result:
    if "file" in origin:
        if HOSTING.run is None:
            raise InputError("the server is no longer showing the file that this link was made on")
        return HOSTING.run
    stored = _stored(origin)
    warm_up.wait_to_play(stored.instance.kind)
    return stored.load()


def _stored(origin: Mapping[str, str]) -> Example | Lesson:
    kind = "example" if "example" in origin else "lesson"
    known = EXAMPLES if kind == "example" else {lesson.key: lesson for lesson in LESSONS}
    if origin[kind] not in known:
        raise unknown_name(kind, origin[kind], known)
    return known[origin[kind]]


def _generated(recipe: Recipe) -> Result:
    degree = recipe.degree or FAMILIES[recipe.kind].usual_degree
    check_size(PAGE_LIMITS, recipe.nodes, degree)
    instance = generate(**dataclasses.asdict(recipe) | {"degree": degree})
    warm_up.wait_to_solve("greedy", instance.kind)
    return solve(instance, "greedy", threads=1)
