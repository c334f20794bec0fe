"""One view a folder. The page finds each by its name, in the folder's `view` module."""
