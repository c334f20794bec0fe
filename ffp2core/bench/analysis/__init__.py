"""From runs to the paper's tables, tests and curves."""
