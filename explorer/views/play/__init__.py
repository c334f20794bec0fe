"""Play: place the firefighters yourself."""

from explorer.views.play.view import PlayView
