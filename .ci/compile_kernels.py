"""Fills the kernel cache once, or each of the tests' processes would do it at the same time."""

from explorer.server import warm_up
from ffp2core.compiling import finish, parts

warm_up.compile_all()
warm_up.compile_for("timed")
warm_up.compile_for("random")
for part in (parts.OUTSIDE, parts.TIMED_OUTSIDE, parts.RANDOM_OUTSIDE):
    finish(part)
