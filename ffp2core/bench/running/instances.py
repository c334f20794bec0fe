"""The instances that a command line names: files, folders and the suite."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from ffp2core import InputError, Instance, load
from ffp2core.bench.running.suite import PAPER_SIZES, PER_SETTING, paper_suite
from ffp2core.errors import Note, quoted, whole_number
from ffp2core.formats import is_table_of_results
from ffp2core.limits import LARGEST_COUNT
from ffp2core.text import listed

_LONGEST_LIST = 10_000
_NO_INSTANCE = re.compile(
    r"(readme|licen[cs]e|copying|notice|changelog|citation|authors|makefile)([-._].*)?"
    r"|.*\.(md|rst|html|pdf|tex|bib|png|jpe?g|gif|svg|py|ipynb|sh|toml|ya?ml|log|vis)"
    r"|.*\.(sqlite3?|db)(-journal|-wal|-shm)?",
    re.IGNORECASE,
)


def named_instances(
    paths: Sequence[Path],
    generated: Iterator[Instance] | None,
    options: dict[str, Any],
    say: Note,
    fail: Note,
) -> Iterator[tuple[Instance, str]]:
    """At least one, with the names they came under. A file that cannot be read goes to `fail`."""
    counts = parse_counts("--firefighters", options.pop("firefighters", []))
    if options and not paths:
        raise InputError(f"--{next(iter(options)).replace('_', '-')} is for files, not the suite")
    if not paths and generated is None:
        raise InputError("give instance files or folders, or --suite paper")
    files, passed_over = _find_files(paths)
    if passed_over:
        say(f"passing over what is no instance: {listed(passed_over, 5)}")
    # Reading with a count refuses a file whose timetable would leave the counts without effect.
    found = chain(
        _load_each(files, options | {"firefighters": counts[0] if counts else None}, fail),
        ((instance, instance.name) for instance in generated or ()),
    )
    if (first := next(found, None)) is None:
        raise InputError(f"no instance could be read from {listed(paths, 5)}")
    return (
        (variant, name)
        for instance, name in chain([first], found)
        for variant in _with_each_count(instance, counts)
    )


def part_of_suite(sizes: list[str] | None, per_setting: int | None) -> Iterator[Instance]:
    chosen = parse_counts("--sizes", sizes) if sizes else PAPER_SIZES
    return paper_suite(chosen, PER_SETTING if per_setting is None else per_setting)


def parse_counts(name: str, texts: Iterable[str]) -> list[int]:
    """Read lists such as "1,2,5-10", without repeats."""
    counts: dict[int, None] = {}
    for entry in (entry for text in texts for entry in text.split(",")):
        span = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", entry.strip())
        if span is None or int(span[1]) > int(span[2] or span[1]):
            raise InputError(f"{name} takes whole numbers such as 1,2,5-10, not {quoted(entry)}")
        first, last = int(span[1]), whole_number(name, int(span[2] or span[1]), 0, LARGEST_COUNT)
        if len(counts) + last - first >= _LONGEST_LIST:
            raise InputError(f"{name} lists more than {_LONGEST_LIST:,} numbers")
        counts.update(dict.fromkeys(range(first, last + 1)))
    return list(counts)


def _with_each_count(instance: Instance, counts: Sequence[int]) -> Iterable[Instance]:
    if not counts:
        return [instance]
    return (instance.replace(firefighters=count) for count in counts)


def _find_files(paths: Sequence[Path]) -> tuple[dict[Path, str], list[str]]:
    """The files to load with their names inside the folder given, and the names passed over."""
    files: dict[Path, str] = {}
    passed_over = []
    check_exists(paths)
    for path in paths:
        if not path.is_dir():
            files.setdefault(path, path.name)
            continue
        for file in walk(path):
            name = file.relative_to(path).as_posix()
            if is_no_instance(file):
                passed_over.append(name)
            else:
                files.setdefault(file, name)
    return files, passed_over


def _load_each(
    files: Mapping[Path, str], options: Mapping[str, Any], fail: Note
) -> Iterator[tuple[Instance, str]]:
    for file, name in files.items():
        try:
            instance = load(file, **options)
        except InputError as error:
            fail(str(error))
        except Exception as error:
            fail(f"{file}: {type(error).__name__}: {error}")
        else:
            yield instance, name


def check_exists(paths: Sequence[Path]) -> None:
    for path in paths:
        if not path.exists():
            raise InputError(f"cannot read {path}: there is no such file or folder")


def is_no_instance(file: Path) -> bool:
    return bool(_NO_INSTANCE.fullmatch(file.name)) or is_table_of_results(file)


def walk(folder: Path) -> Iterator[Path]:
    """The files at any depth, but for hidden ones."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
        files = (Path(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from (file for file in files if file.is_file())
