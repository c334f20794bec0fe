"""A helper process. Its arguments are its owner's process id, its priority, and parts."""

import gc
import os
import sys
import threading
from contextlib import suppress

import psutil

from ffp2core.compiling.helpers import finish


def _end_with(owner: int) -> None:
    with suppress(psutil.NoSuchProcess):
        psutil.Process(owner).wait()
    os._exit(1)


if __name__ == "__main__":
    gc.disable()  # it would take an eighth of the time
    threading.Thread(target=_end_with, args=[int(sys.argv[1])], daemon=True).start()
    if sys.argv[2] == "low":
        with suppress(psutil.AccessDenied):
            psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))
    for part in sys.argv[3:]:
        finish(part)
    os._exit(0)
