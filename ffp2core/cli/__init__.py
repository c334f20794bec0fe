"""The `ffp2` command. Its modules import numba and the like only once a command runs."""

from collections.abc import Sequence

from ffp2core.cli import bench, importing, instances, plans, report, solving
from ffp2core.cli.flags import ForceFlag, MaybeWhole, PluginFlag, Source, Whole
from ffp2core.cli.output import new_app, run_app, warn

app = new_app("ffp2", "The Firefighter Problem with fire and flood.")
app.command(instances.info)
app.command(instances.generate)
app.command(plans.simulate)
app.command(solving.solve)
app.command(solving.solvers)
app.command(bench.bench)
app.command(importing.import_results, name="import")
app.command(report.report)


def main(arguments: Sequence[str] | None = None) -> int:
    return run_app(app, arguments)
