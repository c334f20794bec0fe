"""Play: place the firefighters yourself."""

from explorer.views.play.playing import Playing
