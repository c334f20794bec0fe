"""Compare: two plans side by side, where they differ, and what all runs agree on."""
