"""The commands that replay and search for plans."""

import inspect
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import ffp2core
from ffp2core import InputError, formats
from ffp2core.cli.flags import CHANCE, NO_SOURCE, ForceFlag, JsonFlag, MaybeWhole, Source, Whole
from ffp2core.cli.output import INTERRUPTED, print_facts, print_json, warn
from ffp2core.files import read_file, write_atomically
from ffp2core.outputs import TABLE, check_output
from ffp2core.settings import describe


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


def solve(
    file: Path,
    /,
    *,
    solver: str = "auto",
    seed: Whole = 0,
    time_limit: float | None = None,
    threads: MaybeWhole = None,
    out: Path | None = None,
    force: ForceFlag = False,
    source: Source | None = None,
    as_json: JsonFlag = False,
    **settings: str,
) -> int:
    """Search for a good plan. Ctrl-C prints and saves the best so far.

    Parameters
    ----------
    file
        An instance or a graph in any supported format.
    solver
        One of those that `ffp2 solvers` lists.
    seed
        The same seed gives the same plan, unless a time limit cuts the run.
    time_limit
        Seconds after which to return the best plan so far.
    threads
        By default, one for each core.
    out
        Save a run file, or a replay if the name ends in .vis.
    settings
        The solver's settings, such as --population 20; `ffp2 solvers` lists them.
    """
    from ffp2core.cli.progress import solve_with_progress
    from ffp2core.cli.stories import result_facts, result_keys

    source = source or Source()
    chosen = {name.replace("-", "_"): value for name, value in settings.items()}
    _check_flags(solver, chosen)
    formats.check_run_output(out, [source.nodes], force)
    opened = source.open(file)
    instance = opened.instance
    # A run file may be solved in place.
    formats.check_run_output(out, [] if opened.is_run_file else [file], force, instance)
    if not len(instance.game.sources):
        warn(NO_SOURCE)
    result = solve_with_progress(instance, solver, chosen, seed, time_limit, threads)
    try:
        if as_json:
            print_json(result_keys(result))
        else:
            print_facts(result_facts(result))
    finally:
        if out is not None:
            ffp2core.save_run(result, out, force=force)
    return INTERRUPTED if result.ended == "stopped" else 0


def solvers() -> None:
    """List the solvers and their settings."""
    from ffp2core.solvers import registry

    for solver in registry().values():
        print(f"{solver.name}: {solver.summary}")
        if solver.random_parts is None:
            print("    Not for games of chance.")
        for name, setting in describe(solver.settings).items():
            flag = f"--{name.replace('_', '-')} {str(setting.default).lower()}"
            choices = f" ({', '.join(setting.choices)})" if setting.choices else ""
            print(f"    {flag:<22} {setting.help}{choices}")


def _check_flags(solver: str, settings: dict[str, str]) -> None:
    from ffp2core.solvers import check_setting_names

    own = inspect.signature(solve).parameters.keys() - {"file", "source", "as_json", "settings"}
    flags = [*sorted(own), "json", *vars(Source())]
    check_setting_names(solver, settings, flags, lambda name: f"--{name.replace('_', '-')}")
