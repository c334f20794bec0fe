"""Edit: change the instance on the graph."""
