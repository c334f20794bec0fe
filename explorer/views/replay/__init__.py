"""Replay: step through a plan, change it, and ask why."""
