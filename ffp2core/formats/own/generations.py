"""The EDA's generations in a run file. Orders are packed, as they are many and much alike."""

import base64
import math
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ffp2core.errors import InputError, blaming
from ffp2core.formats.own.fields import component, field
from ffp2core.instance import Instance
from ffp2core.result import MOST_GENERATIONS, MOST_MEMBERS, RECORD_BYTES, Generation
from ffp2core.simulation import play_order

_ROWS = ("losses", "parents", "families", "centres", "sizes")
# A hundred centres of a very large graph are kept even if they exceed the recorder's budget.
_MOST_BYTES = 16 * RECORD_BYTES


def generations_to_list(generations: Iterable[Generation]) -> list[dict[str, Any]]:
    return [
        {
            "number": each.number,
            **{name: getattr(each, name).tolist() for name in _ROWS},
            "components": [part._asdict() for part in each.components],
            "orders": _packed(each),
        }
        for each in generations
    ]


def generations_from_list(records: list[Any], instance: Instance) -> tuple[Generation, ...]:
    if len(records) > MOST_GENERATIONS:
        raise InputError(f"there are more than {MOST_GENERATIONS}")
    found: list[Generation] = []
    room = _MOST_BYTES
    for place, record in enumerate(records, 1):
        with blaming(f"entry {place}"):
            generation = _generation(record, instance.num_nodes, room)
            _check_game(generation, instance)
            if generation.number <= found[-1].number if found else generation.number:
                raise InputError("the numbers must start at 0 and rise")
            if found and len(generation.centres) != len(found[0].centres):
                raise InputError("the number of components has changed")
        found.append(generation)
        room -= 2 * generation.samples.nbytes
    return tuple(found)


def _check_game(generation: Generation, instance: Instance) -> None:
    """Orders hold positions, which mean something else once the instance has been edited."""
    if not instance.is_random:
        replayed = play_order(instance, generation.members[0]).loss
        if not math.isclose(replayed, generation.losses[0], rel_tol=1e-9):
            raise InputError("its plans do not lose what it says")


def _kind(nodes: int) -> np.dtype:
    return np.min_scalar_type(nodes - 1).newbyteorder("<")


def _packed(generation: Generation) -> str:
    """Each member follows its sample, so that zlib finds what they share."""
    pairs = np.stack([generation.samples, generation.members], axis=1)
    orders = np.append(pairs, generation.best).astype(_kind(len(generation.best)))
    return base64.b64encode(zlib.compress(orders.tobytes(), 3)).decode()


def _generation(record: Any, nodes: int, room: int) -> Generation:
    components = tuple(map(component, field(record, "components", list)))
    losses = np.array(
        [field({"losses": x}, "losses", float) for x in field(record, "losses", list)]
    )
    size, count = len(losses), len(components)
    if not (0 < size <= MOST_MEMBERS and 0 < count <= MOST_MEMBERS):
        raise InputError(f"it must have 1 to {MOST_MEMBERS} losses, and so many components")
    orders = _orders(field(record, "orders", str), 2 * size + 1, nodes, room)
    sizes = _indices(record, "sizes", count, 2**40)
    if sizes.sum() < size:
        raise InputError('the "sizes" of the families add up to less than its members')
    return Generation(
        field(record, "number", int),
        orders[:-1:2],
        orders[1::2],
        losses,
        _indices(record, "parents", size, count),
        _indices(record, "families", size, count),
        _indices(record, "centres", count, size),
        components,
        sizes,
        orders[-1],
    )


def _indices(record: Any, key: str, length: int, end: int) -> np.ndarray:
    values = field(record, key, list)
    if len(values) != length or any(type(x) is not int or not 0 <= x < end for x in values):
        raise InputError(f'"{key}" must be {length} whole numbers from 0 to {end - 1}')
    return np.array(values)


def _orders(text: str, count: int, nodes: int, room: int) -> np.ndarray:
    size = count * nodes * _kind(nodes).itemsize
    if size > room:
        raise InputError("the orders are too large")
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(text, validate=True), size + 1)
    except (ValueError, zlib.error):
        raise InputError('"orders" cannot be unpacked') from None
    if len(data) == size and unpacker.eof:
        orders = np.frombuffer(data, _kind(nodes)).reshape(count, nodes)
        if (np.sort(orders, axis=1, kind="stable") == np.arange(nodes)).all():
            return orders
    raise InputError(f'"orders" must be {count} orders of all {nodes:,} nodes')
