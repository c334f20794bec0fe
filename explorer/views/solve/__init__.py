"""Solve: run one solver, race several, or sweep over the number of firefighters."""

from explorer.views.solve.contest import Entrant
from explorer.views.solve.progress_charts import ProgressPanel
from explorer.views.solve.solving import Solving
