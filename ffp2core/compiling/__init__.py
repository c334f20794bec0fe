"""Turning kernels into machine code: ahead of need, on other cores, and only once."""

from typing import TYPE_CHECKING

from ffp2core.compiling import parts
from ffp2core.compiling.helpers import finish, is_done, is_under_way, start, wait_for
from ffp2core.compiling.sources import cache_folder
from ffp2core.lazy import on_first_use

if TYPE_CHECKING:
    from ffp2core.compiling.jit import borrowing, inlined, inner, kernel

# So that a command can start its helpers before it imports numba itself.
__getattr__ = on_first_use(__name__, {"jit": "borrowing inlined inner kernel"})
