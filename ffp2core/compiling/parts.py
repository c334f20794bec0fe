"""Kernels are compiled in parts. Each is a module whose `warm_up()` calls them on a tiny game."""

SIMULATION = "ffp2core.simulation"
GREEDY = "ffp2core.solvers.greedy"
LOCAL_SEARCH = "ffp2core.solvers.gls"
EDA = "ffp2core.solvers.eda"
WALLS = "ffp2core.solvers.walls"
BRANCHING = "ffp2core.solvers.branch_and_bound"
