"""Which reading of the paper's open points fits its published tables."""
