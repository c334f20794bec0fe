"""Other programs' graph formats, one a file."""
