"""Solver runs as the dots of one chart."""

from explorer.views.solve.sweeps.chance import ChanceSweep
from explorer.views.solve.sweeps.crews import CrewSweep
