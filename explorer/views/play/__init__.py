"""Play: place the firefighters yourself."""
