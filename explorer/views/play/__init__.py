"""Play: place the firefighters yourself."""

from explorer.views.play.scenes import turn_scene, undo_action
from explorer.views.play.view import PlayView
from explorer.views.play.wording import advice, ended, rules
