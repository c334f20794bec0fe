"""The command that replays a plan."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import ffp2core
from ffp2core import InputError, formats
from ffp2core.cli.flags import CHANCE, ForceFlag, JsonFlag, MaybeWhole, Source, Whole
from ffp2core.cli.output import print_facts, print_json, warn
from ffp2core.files import read_file, write_atomically
from ffp2core.outputs import TABLE, check_output


def simulate(
    file: Path,
    /,
    *,
    order: Annotated[str | None, Parameter(allow_leading_hyphen=True)] = None,
    plan: Path | None = None,
    seed: Annotated[Whole, Parameter(group=CHANCE)] = 0,
    outcomes: Annotated[MaybeWhole, Parameter(group=CHANCE)] = None,
    risk: Annotated[Path | None, Parameter(group=CHANCE)] = None,
    out: Path | None = None,
    force: ForceFlag = False,
    source: Source | None = None,
    as_json: JsonFlag = False,
) -> None:
    """Play a plan and print what happens; under chance, in one outcome and on average.

    Parameters
    ----------
    file
        An instance or graph; or a run file or .vis replay, which brings its own plan.
    order
        Node ids or labels, such as 8,5,6. With no plan at all, nobody is defended.
    plan
        A text file or table of nodes, JSON lists of nodes per step, a run file or a .vis replay.
    seed
        Which outcome to play.
    outcomes
        How many to average; by default enough for an error of half a per cent, or a second's worth.
    risk
        Save a CSV table of how often each node burns, floods and is lost.
    out
        Save the game as a run file, or as a replay if the name ends in .vis.
    """
    from ffp2core.cli import risks, stories

    if order is not None and plan is not None:
        raise InputError("give --order or --plan, not both")
    source = source or Source()
    inputs = [file, plan, source.nodes]
    formats.check_run_output(out, inputs, force)
    if risk is not None:
        check_output(risk, TABLE, inputs, force)
        if out is not None and out.resolve() == risk.resolve():
            raise InputError("give --out and --risk different files")
    opened = source.open(file)
    instance = opened.instance
    formats.check_run_output(out, force=force, instance=instance)
    if plan is not None:
        moves = formats.read_plan(str(plan), read_file(plan), instance, note=warn)
    elif order is not None:
        moves = formats.parse_plan(order, instance, warn)
    else:
        moves = opened.run.plan if opened.run else []
    if (seed or outcomes is not None) and not instance.is_random:
        warn("this game has only one outcome; --fire-chance and --flood-chance give it more")
    timeline = ffp2core.simulate(instance, moves, seed)
    measured = risks.risk_of(timeline, outcomes)
    if out is not None:
        run = ffp2core.Result(instance, moves, measured.loss)
        if instance.is_random:
            run = replace(run, error=risks.known_error(measured), outcomes=len(measured.losses))
        ffp2core.save_run(run, out, force=force)
    if risk is not None:
        write_atomically(risk, risks.risk_table(instance, measured))
    if as_json:
        print_json(stories.play_keys(timeline, measured))
    else:
        print_facts(stories.play_facts(timeline, measured, outcomes))
