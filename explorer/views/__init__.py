"""One view a file. Views read the state of their tab, never each other."""
