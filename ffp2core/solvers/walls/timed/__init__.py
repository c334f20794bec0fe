"""The wall search for games with directions and times."""
