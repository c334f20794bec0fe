"""Fire against flood: the best plans for different priorities."""
