"""The commands that replay and search for plans."""

import inspect
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

import ffp2core
from ffp2core import InputError, formats
from ffp2core.cli.flags import NO_SOURCE, ForceFlag, JsonFlag, MaybeWhole, Source, Whole
from ffp2core.cli.output import INTERRUPTED, print_facts, print_json, warn
from ffp2core.files import read_file
from ffp2core.settings import describe
from ffp2core.text import counted, listed, loss_text
from ffp2core.times import time_text

_MOST_STEPS_SHOWN = 40
_DEFENDED_AND_LOST = ("DB", "DF", "DBF")


def simulate(
    file: Path,
    /,
    *,
    order: Annotated[str | None, Parameter(allow_leading_hyphen=True)] = None,
    plan: Path | None = None,
    out: Path | None = None,
    force: ForceFlag = False,
    source: Source | None = None,
    as_json: JsonFlag = False,
) -> None:
    """Play a plan and print what happens.

    Parameters
    ----------
    file
        An instance or graph; or a run file or .vis replay, which brings its own plan.
    order
        Node ids or labels, such as 8,5,6. With no plan at all, nobody is defended.
    plan
        A text file or table of nodes, JSON lists of nodes per step, a run file or a .vis replay.
    out
        Save the game as a run file, or as a replay if the name ends in .vis.
    """

    if order is not None and plan is not None:
        raise InputError("give --order or --plan, not both")
    source = source or Source()
    formats.check_run_output(out, [file, plan, source.nodes], force)
    opened = source.open(file)
    instance = opened.instance
    formats.check_run_output(out, force=force, instance=instance)
    if plan is not None:
        moves = formats.read_plan(str(plan), read_file(plan), instance, note=warn)
    elif order is not None:
        moves = formats.parse_plan(order, instance, warn)
    else:
        moves = opened.run.plan if opened.run else []
    timeline = ffp2core.simulate(instance, moves)
    if out is not None:
        ffp2core.save_run(ffp2core.Result(instance, moves, timeline.loss), out, force=force)
    if as_json:
        print_json(_outcome(timeline))
    else:
        print_facts(_story(timeline))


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
        _print_result(result, as_json)
    finally:
        if out is not None:
            ffp2core.save_run(result, out, force=force)
    return INTERRUPTED if result.ended == "stopped" else 0


def solvers() -> None:
    """List the solvers and their settings."""
    from ffp2core.solvers import registry

    for solver in registry().values():
        print(f"{solver.name}: {solver.summary}")
        for name, setting in describe(solver.settings).items():
            flag = f"--{name.replace('_', '-')} {str(setting.default).lower()}"
            choices = f" ({', '.join(setting.choices)})" if setting.choices else ""
            print(f"    {flag:<22} {setting.help}{choices}")


def _check_flags(solver: str, settings: dict[str, str]) -> None:
    from ffp2core.solvers import check_setting_names

    own = inspect.signature(solve).parameters.keys() - {"file", "source", "as_json", "settings"}
    flags = [*sorted(own), "json", *vars(Source())]
    check_setting_names(solver, settings, flags, lambda name: f"--{name.replace('_', '-')}")


def _print_result(result: "ffp2core.Result", as_json: bool) -> None:
    if as_json:
        names = ["solver", "settings", "seed", "permutation", "lower_bound", "optimal"]
        names += ["seconds", "evaluations", "ended"]
        print_json(_outcome(result.timeline) | {name: getattr(result, name) for name in names})
        return
    facts = _story(result.timeline)
    if result.lower_bound is not None:
        facts["lower bound"] = "optimal" if result.optimal else loss_text(result.lower_bound)
    effort = f"{result.seconds:.2f} s, {counted(result.evaluations, 'evaluation')}"
    print_facts(
        facts | {"solver": f"{result.solver}, seed {result.seed}: {effort}, {result.ended}"}
    )


def _outcome(timeline: "ffp2core.Timeline") -> dict[str, Any]:
    names = ("loss", "fire_loss", "flood_loss", "saved", "num_steps", "schedule")
    outcome = {name: getattr(timeline, name) for name in names}
    if timeline.instance.is_timed:
        outcome["schedule_times"] = timeline.step_times[1:].tolist()
        outcome["end_time"] = timeline.end_time
    return outcome


def _story(timeline: "ffp2core.Timeline") -> dict[str, object]:
    instance = timeline.instance
    fire, flood = instance.elements
    facts = _arrivals(timeline) if instance.is_timed else _steps(timeline)
    parts = f"{fire} {loss_text(timeline.fire_loss)}, {flood} {loss_text(timeline.flood_loss)}"
    return facts | {
        "loss": f"{loss_text(timeline.loss)} ({parts})",
        "doing nothing": loss_text(ffp2core.simulate(instance, []).loss),
        "saved": f"{timeline.saved:,} of {counted(instance.num_nodes, 'node')}",
    }


def _steps(timeline: "ffp2core.Timeline") -> dict[str, object]:
    facts: dict[str, object] = {
        f"step {step}": f"defend {listed(nodes)}"
        for step, nodes in enumerate(timeline.schedule[:_MOST_STEPS_SHOWN], 1)
    }
    if timeline.num_steps > _MOST_STEPS_SHOWN:
        facts["..."] = f"{timeline.num_steps:,} steps in all; --json lists them"
    return facts


def _arrivals(timeline: "ffp2core.Timeline") -> dict[str, object]:
    """Only those that defend something: with a short interval there are thousands of others."""
    arrivals = zip(timeline.step_times[1:].tolist(), timeline.schedule, strict=True)
    busy = [(time, nodes) for time, nodes in arrivals if nodes]
    facts: dict[str, object] = {
        f"time {time_text(time)}": f"defend {listed(nodes)}"
        for time, nodes in busy[:_MOST_STEPS_SHOWN]
    }
    if len(busy) > _MOST_STEPS_SHOWN:
        facts["..."] = f"{len(busy):,} such arrivals in all; --json lists them"
    facts["ends at time"] = time_text(timeline.end_time)
    if timeline.instance.delay is not None:
        lost = [node for node, state in timeline.states().items() if state in _DEFENDED_AND_LOST]
        facts["defended but lost"] = listed(lost)
    return facts
