"""The page's frame, style, widgets and dialogs."""
