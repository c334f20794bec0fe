"""Other people's losses from a table, matched to the instances of a store."""

import warnings
from collections import Counter, defaultdict

import pandas as pd

from ffp2core import InputError
from ffp2core.errors import quoted
from ffp2core.formats import ReadOptions, name_parts, read_losses


def read_published(
    name: str, data: bytes, instances: pd.DataFrame, options: ReadOptions | None = None
) -> pd.DataFrame:
    """loss, rounding and proved for those of `Runs.instances` that the table lists.

    A row fits an instance with its name, and its nodes and firefighters where it gives them.
    Folders in the names decide between namesakes.
    """
    rows = read_losses(name, data, options)
    by_name: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(rows):
        by_name[row.path[0]].append(number)
    fits: dict[str, dict[int, int]] = defaultdict(dict)
    closest: Counter[int] = Counter()
    for one in instances.itertuples():
        for path in sorted(map(name_parts, one.aliases), key=len):
            for number in by_name.get(path[0], ()):
                if depth := rows[number].depth(path, one):
                    fits[one.Index][number] = depth
                    closest[number] = max(closest[number], depth)
    chosen = {
        instance: [key for key, depth in own.items() if closest[key] == depth == max(own.values())]
        for instance, own in fits.items()
    }
    takers = Counter(number for numbers in chosen.values() for number in numbers)
    # Whole numbers are taken as exact; decimals as rounded at the table's last place.
    places = max(row.places for row in rows)
    rounding = 0.500001 * 10.0**-places if places > 0 else 0.0
    found, unclear = {}, []
    for instance, numbers in chosen.items():
        losses = {rows[number].loss for number in numbers}
        if len(losses) > 1 or any(takers[number] > 1 for number in numbers):
            unclear.append(instance)
        elif losses:
            proved = any(rows[number].proved for number in numbers)
            found[instance] = (losses.pop(), rounding, proved)
    if unclear:
        warnings.warn(
            f"{name}: names are ambiguous, so {len(unclear):,} of the instances get no value, "
            f"such as {quoted(unclear[0])}",
            stacklevel=2,
        )
    if not found:
        raise InputError(f"{name}: no row fits an instance by name, nodes and firefighters")
    return pd.DataFrame(list(found.values()), list(found), ["loss", "rounding", "proved"])
