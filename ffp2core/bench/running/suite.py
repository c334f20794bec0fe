"""The paper's 520 instances, made again by its recipe from fixed seeds."""

from collections.abc import Iterator, Sequence

from ffp2core import Instance, generate
from ffp2core.errors import unknown_name, whole_number

PAPER_SIZES = (25, 50, 100, 150, 200)
PER_SETTING = 10


def paper_suite(
    sizes: Sequence[int] = PAPER_SIZES, per_setting: int = PER_SETTING
) -> Iterator[Instance]:
    """The instances of these sizes. Published optima rest on their seeds and names."""
    whole_number("instances per setting", per_setting, 1, PER_SETTING)
    for nodes in sizes:
        if nodes not in PAPER_SIZES:
            raise unknown_name("size of the suite", nodes, map(str, PAPER_SIZES))
    return (
        _instance(nodes, sources, index)
        for nodes in sorted(set(sizes))
        for sources in range(1, nodes // 10 + 1)
        for index in range(per_setting)
    )


def _instance(nodes: int, sources: int, index: int) -> Instance:
    instance = generate(
        nodes=nodes,
        fires=sources,
        floods=sources,
        firefighters=sources if nodes == 25 else max(sources, 5),
        seed=nodes * 10_000 + sources * 100 + index,
    )
    return instance.replace(name=f"paper-n{nodes:03}-b{sources:02}-{index}")
