"""The `ffp2-explorer` command."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from explorer.server import warm_up
from ffp2core import compiling
from ffp2core.cli import ForceFlag, MaybeWhole, PluginFlag, Source, Whole, new_app, run_app
from ffp2core.errors import unknown_name
from ffp2core.outputs import check_output

app = new_app("ffp2-explorer", "Replay, play and solve the Firefighter Problem in the browser.")


@app.default
def serve(
    file: Path | None = None,
    /,
    *,
    port: Whole = 5006,
    address: str = "127.0.0.1",
    show: Annotated[bool, Parameter(negative="--no-show")] = True,
    allow_origin: list[str] | None = None,
    password: Annotated[str | None, Parameter(env_var="FFP2_PASSWORD")] = None,
    jobs: MaybeWhole = None,
    time_cap: float | None = None,
    plugin: PluginFlag = None,
    source: Source | None = None,
) -> None:
    """Serve the explorer until Ctrl-C.

    Parameters
    ----------
    file
        An instance, graph, run file or run store to start with.
    port
        The port to listen on; 0 takes any free one.
    address
        The address to listen on. 0.0.0.0 lets other computers in.
    show
        Open the page in the browser.
    allow_origin
        A name, name:port or https://name/path by which visitors reach this server.
    password
        Ask every visitor for this password.
    jobs
        How many solvers may run at once, over all tabs. By default one a core, and at least 2.
    time_cap
        The most seconds that one solver run may take. By default 120.
    """
    warm_up.start_helpers(with_file=file is not None)
    with warm_up.importing():
        from explorer.server import addresses, listening
        from ffp2core.solvers import load_plugins
    load_plugins(plugin or [])
    listening.host(file, source or Source(), jobs, time_cap)
    port = listening.free_port(address, port)
    origins = [addresses.read_origin(text, port) for text in allow_origin or []]
    with warm_up.importing():
        from explorer.shell.page import Explorer
        from explorer.views.challenge.routes import ROUTES

        compiling.finish(compiling.parts.SIMULATION)  # for the first page
    listening.listen(Explorer, address, port, origins, password, show, ROUTES)


@app.command
def export(
    run: Path,
    out: Path,
    /,
    *,
    step: MaybeWhole = None,
    time: float | None = None,
    outcome: MaybeWhole = None,
    risk: str | None = None,
    layout: str | None = None,
    part: str | None = None,
    palette: str | None = None,
    dark: bool = False,
    force: ForceFlag = False,
    source: Source | None = None,
) -> None:
    """Turn a run into a picture, an animation, a page or a table.

    Parameters
    ----------
    run
        A run file or .vis replay. An instance is played with nobody defended.
    out
        The file to write: .gif, .svg, .png, .html or .csv.
    step
        The step of an SVG or PNG. By default the last.
    time
        The time of an SVG or PNG, instead of a step.
    outcome
        Under chance, the outcome to show. By default the one that the run was saved with.
    risk
        any, fire or flood: show how often each node is lost to that, as .svg, .png or .csv.
    layout
        auto, file, force or rings. By default the one that the run was saved with.
    part
        whole, or reached: only what the game reaches, with its border. By default as it was saved.
    palette
        accessible or paper. By default the one that the run was saved with.
    dark
        Draw on a dark background.
    """
    from explorer.content.user_files import run_or_nothing
    from explorer.drawing import layouts
    from explorer.drawing.graph_style import PALETTES, look_for
    from explorer.export import content_for
    from explorer.export import export as write

    source = source or Source()
    check_output(out, content_for(out), [run, source.nodes], force)
    result = run_or_nothing(source.open(run))
    palette = palette or result.view.get("palette", PALETTES[0])
    if palette not in PALETTES:
        raise unknown_name("palette", palette, PALETTES)
    drawing = layouts.layout(result.instance, layout or result.view.get("layout", "auto"))
    look = look_for(palette, dark)
    shown = {"step": step, "time": time, "outcome": outcome, "risk": risk}
    write(result, out, force=force, look=look, coordinates=drawing, part=part, **shown)


def main(arguments: Sequence[str] | None = None) -> int:
    return run_app(app, arguments)
