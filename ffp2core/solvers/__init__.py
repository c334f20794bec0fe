"""The solvers. A module or folder here that defines `SOLVER` is found by every front end."""

from ffp2core.solvers.control import Control
from ffp2core.solvers.outside import (
    Plugin,
    end_hosts,
    load_plugins,
    overrun,
    plugins,
    prepare_for_plugins,
    register_solver,
)
from ffp2core.solvers.running import (
    DEFAULT_SOLVER,
    changed_settings,
    check_setting_names,
    find_solver,
    is_warm,
    known_solver,
    registry,
    run_solver,
    solve,
    split_solver,
    warm_up,
)
from ffp2core.solvers.search import Update
