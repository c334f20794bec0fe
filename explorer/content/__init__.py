"""What there is to show: the examples, the lessons and users' files."""
