"""A helper process. Its arguments are its owner's process id, and then tasks: PRIORITY:PART."""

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
    for task in sys.argv[2:]:
        if task.startswith("low:"):
            with suppress(psutil.AccessDenied):
                psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15))
        finish(task.partition(":")[2])
    os._exit(0)
