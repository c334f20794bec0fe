"""Watching the EDA think: its population on a map, one generation at a time."""
