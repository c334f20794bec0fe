"""A person at the game: playing by hand, hints, asking why, and edits."""
