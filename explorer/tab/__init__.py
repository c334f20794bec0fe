"""One visitor: the state, its address, reloads and background tasks."""

from explorer.tab.address import read_view, view_of
from explorer.tab.background import Task
from explorer.tab.opening import Recipe, prepared, work_of
from explorer.tab.reloading import Reloading
from explorer.tab.run_menus import (
    BY_HAND,
    Choice,
    own_choices,
    run_name,
    run_title,
    solver_title,
    stored_choices,
    stored_name,
)
from explorer.tab.state import VIEWS, State, Work, on_instance
from explorer.tab.tab import Tab
