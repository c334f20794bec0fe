"""Solve: run one solver, race several, or sweep over the number of firefighters."""
