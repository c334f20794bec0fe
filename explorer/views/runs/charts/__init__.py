"""The charts of a benchmark: described once, and drawn on the screen or as SVG."""
