"""The commands that describe and make instances."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import ffp2core
from ffp2core import formats
from ffp2core.cli.flags import (
    CHANCE,
    RETRY_HELP,
    Chance,
    ForceFlag,
    JsonFlag,
    MaybeWhole,
    Source,
    Whole,
)
from ffp2core.cli.output import print_facts, print_json, warn
from ffp2core.outputs import JSON, check_output
from ffp2core.text import listed, loss_text


def info(file: Path, /, *, source: Source | None = None, as_json: JsonFlag = False) -> None:
    """Describe an instance or a graph file.

    Parameters
    ----------
    file
        An instance, a run file or a graph in any supported format.
    """
    opened = (source or Source()).open(file)
    _describe(opened.instance, as_json, opened.reading)


def generate(
    *,
    kind: str = "paper",
    nodes: Whole = 50,
    fires: Whole = 1,
    floods: MaybeWhole = None,
    firefighters: Whole = 1,
    seed: Whole = 0,
    degree: float | None = None,
    losses: str = "random",
    horizon: float | None = None,
    fire_chance: Chance = 1,
    flood_chance: Chance = 1,
    retry: Annotated[bool, Parameter(help=RETRY_HELP, group=CHANCE)] = False,
    out: Path | None = None,
    force: ForceFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Make a seeded instance.

    Parameters
    ----------
    kind
        paper, grid, tree, geometric, scale-free, small-world or landscape.
    nodes
        How many nodes.
    fires
        How many nodes start burning.
    floods
        How many start flooded; by default as many as burn.
    firefighters
        Firefighters per step; in a landscape, in each crew.
    seed
        The same seed gives the same instance.
    degree
        The mean number of neighbours; each kind has a default.
    losses
        random (summing to 500 for each element) or unit.
    horizon
        End the game after this many steps; in a landscape, at this time.
    fire_chance
        How likely the fire is to cross an edge, from 0 to 1.
    flood_chance
        How likely the flood is to cross an edge.
    out
        The file to write; without it the instance goes to standard output.
    """

    if out is not None:
        check_output(out, JSON, force=force)
    instance = ffp2core.generate(
        nodes,
        fires,
        floods,
        firefighters,
        seed,
        kind=kind,
        degree=degree,
        losses=losses,
        horizon=horizon,
        fire_chance=fire_chance,
        flood_chance=flood_chance,
        retry=retry,
    )
    if retry and not instance.is_random:
        warn("--retry has no effect, as no try is left to chance; set --fire-chance too")
    if out is None:
        print(formats.instance_text(instance).rstrip())
    else:
        ffp2core.save(instance, out, force=force)
        _describe(instance, as_json)


def _describe(
    instance: "ffp2core.Instance", as_json: bool, reading: "formats.Reading | None" = None
) -> None:
    from ffp2core.cli.game_facts import game_facts, game_keys
    from ffp2core.cli.risks import known_error, risk_of
    from ffp2core.game import STATE_FLAGS

    starts = {
        name: instance.ids_at((instance.state & flag).nonzero()[0])
        for name, flag in STATE_FLAGS.items()
    }
    unopposed = risk_of(ffp2core.simulate(instance, []))
    names = formats.first_names(instance)
    if as_json:
        keys = ("name", "num_nodes", "num_edges", "firefighters", "horizon")
        facts = {key: getattr(instance, key) for key in keys}
        facts |= (asdict(reading) if reading else {}) | {"first_nodes": names}
        if not instance.is_classic:
            facts |= game_keys(instance)
        facts |= starts | {"loss_doing_nothing": unopposed.loss}
        if instance.is_random:
            facts |= {"error": known_error(unopposed), "outcomes": len(unopposed.losses)}
        print_json(facts)
        return
    print_facts(
        {
            "name": instance.name,
            **(reading.facts() if reading else {}),
            "nodes": instance.num_nodes,
            "first nodes": ", ".join(names),
            **game_facts(instance),
            **{name: listed(nodes) for name, nodes in starts.items()},
            "loss doing nothing": loss_text(unopposed.loss, known_error(unopposed)),
        }
    )
