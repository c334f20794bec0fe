"""One visitor: the state, its address, reloads and background tasks."""
