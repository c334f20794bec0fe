"""The instance file and the run file. Every later release must read them."""
