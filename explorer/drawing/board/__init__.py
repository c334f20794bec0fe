"""The board: the graph with its legend, transport, order strip and score."""
