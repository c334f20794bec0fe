"""The compiled part of the wall search."""
