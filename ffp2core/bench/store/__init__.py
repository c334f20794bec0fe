"""The run store: one SQLite file of instances and runs."""
