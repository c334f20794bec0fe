"""How a game looks: colours, layouts, the board and the base of all charts."""
