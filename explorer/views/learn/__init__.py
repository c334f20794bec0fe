"""Learn: short lessons, each with its instance, something to try and a check."""
