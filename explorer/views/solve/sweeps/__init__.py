"""Solver runs as the dots of one chart."""
