"""The commands that search for a plan, and that list the solvers."""

import inspect
from contextlib import suppress
from pathlib import Path
from typing import Any

import ffp2core
from ffp2core import InputError, formats
from ffp2core.cli.flags import NO_SOURCE, ForceFlag, JsonFlag, MaybeWhole, PluginFlag, Source, Whole
from ffp2core.cli.output import INTERRUPTED, print_facts, print_json, warn
from ffp2core.settings import describe
from ffp2core.text import printable


def solve(
    file: Path,
    /,
    *,
    solver: str | None = None,
    plugin: PluginFlag = None,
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
        One of those that `ffp2 solvers` lists, with any settings: eda:population=20.
        By default that of the plugin, or else auto.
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
    from ffp2core.solvers import DEFAULT_SOLVER, find_solver, load_plugins, overrun

    if isinstance(source, str):  # cyclopts took it for a setting, and then for our argument
        raise InputError("unknown option --source; name sources with --burning or --flooded")
    source = source or Source()
    first, *others = load_plugins(plugin or []) or [DEFAULT_SOLVER]
    if solver is None and others:
        raise InputError(f"choose one of {', '.join([first, *others])} with --solver")
    given = source.options() | {"out": out, "force": force or None, "json": as_json or None}
    solver, chosen = _chosen(first if solver is None else solver, settings, given)
    time_limit = _time_limit(time_limit, chosen)
    formats.check_run_output(out, [source.nodes, *(plugin or [])], force)
    opened = source.open(file)
    instance = opened.instance
    # A run file may be solved in place.
    formats.check_run_output(out, [] if opened.is_run_file else [file], force, instance)
    if not len(instance.game.sources):
        warn(NO_SOURCE)
    result = solve_with_progress(instance, solver, chosen, seed, time_limit, threads)
    if note := overrun(find_solver(solver), result.seconds, time_limit):
        warn(note)
    try:
        if as_json:
            print_json(result_keys(result))
        else:
            print_facts(result_facts(result))
    finally:
        if out is not None:
            ffp2core.save_run(result, out, force=force)
    return INTERRUPTED if result.ended == "stopped" else 0


def solvers(*, plugin: PluginFlag = None) -> None:
    """List the solvers and their settings."""
    from ffp2core.solvers import load_plugins, registry

    load_plugins(plugin or [])
    for solver in registry().values():
        print(printable(f"{solver.name}: {solver.summary}"))
        if solver.random_parts is None:
            print("    Not for games of chance.")
        for name, setting in describe(solver.settings).items():
            default = setting.default
            value = str(default).lower() if isinstance(default, bool) else default
            is_taken = name in _own_flags()
            flag = (
                f"--solver {solver.name}:{name}={value}" if is_taken else f"{_flag(name)} {value}"
            )
            choices = f" ({', '.join(setting.choices)})" if setting.choices else ""
            print(printable(f"    {flag:<22} {setting.help}{choices}".rstrip()))


def _chosen(text: str, flags: dict[str, str], given: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """The solver's name and settings. `given` holds the values of the command's own flags."""
    from ffp2core.solvers import check_setting_names, find_solver, split_solver

    name, settings = split_solver(text)
    for flag, value in flags.items():
        if settings.setdefault(flag.replace("-", "_"), value) != value:
            raise InputError(f"{flag} is given twice, after --solver and as {_flag(flag)}")
    check_setting_names(name, settings.keys() - {"time_limit"}, _own_flags(), _flag)
    for setting in describe(find_solver(name).settings).keys() - settings.keys():
        if given.get(setting) is not None:
            warn(
                f"{_flag(setting)} is an option of this command; for the setting of that name, "
                f"write --solver {name}:{setting}=VALUE"
            )
    return name, settings


def _time_limit(flag: float | None, settings: dict[str, Any]) -> Any:
    """One that follows the solver's name comes first, as in `ffp2 bench`."""
    limit = settings.pop("time_limit", flag)
    with suppress(TypeError, ValueError):
        return float(limit)
    return limit


def _own_flags() -> list[str]:
    own = inspect.signature(solve).parameters.keys() - {"file", "settings"}
    return [*sorted(own), "json", "help", "version", *vars(Source())]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
