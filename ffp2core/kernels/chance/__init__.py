"""Drawing outcomes, and playing one plan on many of them."""
