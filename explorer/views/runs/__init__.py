"""Runs: from a benchmark's table down to one run on its graph."""
