"""A challenge: the teacher's view, and a light page on which a whole class plays one game."""
