"""Benchmark runs: making them, keeping them in a store, and analysing them."""
