"""Solve: run one solver, race several, or sweep over the firefighters or the chance."""

from explorer.views.solve.contest import Entrant
from explorer.views.solve.progress_charts import has_generations
from explorer.views.solve.progress_panel import ProgressPanel
from explorer.views.solve.solving import Solving
from explorer.views.solve.standings import outcome_note
from explorer.views.solve.sweeps.chance import ChanceSweep
from explorer.views.solve.watch import Watch
