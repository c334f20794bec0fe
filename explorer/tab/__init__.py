"""One visitor: the state, its address, reloads and background tasks."""

from explorer.tab.address import read_view, view_of
from explorer.tab.available_runs import Choice, own_choices, stored_choices, stored_name
from explorer.tab.background import Task
from explorer.tab.opening import Recipe, prepared, work_of
from explorer.tab.reloading import Reloading
from explorer.tab.run_names import BY_HAND, run_name, run_title, solver_title
from explorer.tab.state import VIEWS, State, Work, on_instance
from explorer.tab.tab import Tab
