"""Time and peak memory of generating, loading and simulating, from 10,000 to 1,000,000 nodes.

    python -m benchmarks.scale FOLDER [--nodes 10000 100000 1000000]

Each figure comes from a process of its own, after a small warm-up that imports and compiles.
Memory is the peak above what that process held before the work. FOLDER takes the files.
"""

import argparse
import ctypes
import gc
import multiprocessing
import re
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

import ffp2core

KINDS = ("paper", "grid", "tree", "geometric", "scale-free", "small-world")
PLAYED = ("paper", "path")
WARM_UP_NODES = 100


def instance_of(kind: str, nodes: int) -> ffp2core.Instance:
    if kind != "path":
        return ffp2core.generate(
            nodes=nodes, fires=10, floods=10, firefighters=5, seed=0, kind=kind
        )
    state = np.zeros(nodes)
    state[0] = 1
    edges = np.column_stack([np.arange(nodes - 1), np.arange(1, nodes)])
    return ffp2core.Instance(range(nodes), edges, state=state)


def write_files(folder: Path, kind: str, nodes: int) -> None:
    instance = instance_of(kind, nodes)
    ffp2core.save(instance, folder / f"{kind}-{nodes}.json")
    lines = (f"{a} {b}\n" for a, b in zip(*instance.edges.T.tolist(), strict=True))
    (folder / f"{kind}-{nodes}.txt").write_text("# from to\n" + "".join(lines))


def prepared(task: str, kind: str, nodes: int, folder: Path) -> Callable[[], object]:
    if task == "generate":
        return partial(instance_of, kind, nodes)
    if task == "simulate":
        # From the far end, so that the fire on a path runs for half of its length.
        return partial(ffp2core.simulate, instance_of(kind, nodes), range(nodes - 1, -1, -1))
    suffix = "json" if task == "load JSON" else "txt"
    return partial(ffp2core.load, folder / f"{kind}-{nodes}.{suffix}")


def peak_megabytes(reset: bool = False) -> float:
    """Only Linux can reset the peak; elsewhere preparing may hide part of the work's own."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    if reset:
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)
            Path("/proc/self/clear_refs").write_text("5")
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6


def measure(task: str, kind: str, nodes: int, folder: Path) -> str:
    prepared(task, kind, WARM_UP_NODES, folder)()
    work = prepared(task, kind, nodes, folder)
    gc.collect()
    before, start = peak_megabytes(reset=True), time.perf_counter()
    work()
    return f"{time.perf_counter() - start:.3f} s, {peak_megabytes() - before:,.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--nodes", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    arguments = parser.parse_args()
    folder, sizes = arguments.folder, arguments.nodes
    folder.mkdir(parents=True, exist_ok=True)
    rows = [("generate", kind) for kind in KINDS]
    rows += [
        (task, kind) for task in ("load JSON", "load edge list", "simulate") for kind in PLAYED
    ]
    print("| Task | Graph | " + " | ".join(f"{nodes:,} nodes" for nodes in sizes) + " |")
    print("|---|---|" + "---:|" * len(sizes))
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        for kind in PLAYED:
            for nodes in (WARM_UP_NODES, *sizes):
                pool.submit(write_files, folder, kind, nodes).result()
        for task, kind in rows:
            cells = [pool.submit(measure, task, kind, nodes, folder).result() for nodes in sizes]
            print(f"| {task} | {kind} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
