"""Kernels are compiled in parts. Each is a function that calls them on a tiny game.

A part is named MODULE:FUNCTION, or just MODULE if the function is `warm_up`.
"""

SIMULATION = "ffp2core.simulation"
GREEDY = "ffp2core.solvers.greedy"
LOCAL_SEARCH = "ffp2core.solvers.gls"
EDA = "ffp2core.solvers.eda"
WALLS = "ffp2core.solvers.walls"
BRANCHING = "ffp2core.solvers.branch_and_bound"
OUTSIDE = "ffp2core.solvers.outside.protocol"

# For games that are not classic.
TIMED = f"{SIMULATION}:warm_up_timed"
TIMED_GREEDY = f"{GREEDY}:warm_up_timed"
TIMED_LOCAL_SEARCH = f"{LOCAL_SEARCH}:warm_up_timed"
TIMED_WALLS = f"{WALLS}:warm_up_timed"
TIMED_EDA = f"{EDA}:warm_up_timed"
TIMED_OUTSIDE = f"{OUTSIDE}:warm_up_timed"
OUTLOOK = "ffp2core.solvers.outlook"
TIMED_BRANCHING = f"{BRANCHING}.timed_kernels"

# For games of chance.
RISK = "ffp2core.risk"
RANDOM_LOCAL_SEARCH = f"{LOCAL_SEARCH}:warm_up_random"
RANDOM_EDA = f"{EDA}:warm_up_random"
RANDOM_OUTSIDE = f"{OUTSIDE}:warm_up_random"
CHANCE = "ffp2core.solvers.chance"
