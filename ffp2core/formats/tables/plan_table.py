"""A plan as a table: one node a row, with or without its step, time or place in the order."""

from contextlib import suppress
from typing import Any

import numpy as np

from ffp2core.errors import InputError, quoted
from ffp2core.formats.reading.document import Document
from ffp2core.formats.reading.typed_nodes import typed_cells
from ffp2core.formats.tables.named_columns import HeadedTable, header_with
from ffp2core.formats.tables.node_ids import check_names
from ffp2core.formats.tables.sheets import one_sheet, tables_of
from ffp2core.formats.tables.table import Table
from ffp2core.game import DEFENDED
from ffp2core.instance import Instance
from ffp2core.limits import LARGEST_COUNT
from ffp2core.timed_game import most_steps
from ffp2core.times import LONGEST_TIME, time_text, to_ticks

_RANKS = ("order", "rank", "priority")
# Our own timeline names the defended under the first heading, and counts them under "defended".
_NODES_OR_ORDER = (
    *("newlydefended", "nodeid", "node", "nodes", "vertex", "id", "ids", "defend", "defended"),
    *("label", "name", "plan", "permutation", "order"),
)


def is_plan_table(document: Document, names: set[str]) -> bool:
    """Whether text has several columns under a header. `names` are the nodes', casefolded."""
    with suppress(InputError):
        header = header_with(tables_of(document)[0], _NODES_OR_ORDER)
        if header and len(header.cells) > 1 and document.head[0] not in "[{":
            return names.isdisjoint(cell.casefold() for cell in header.cells if cell)
    return False


def table_entries(document: Document, instance: Instance) -> list[Any]:
    """Names, or a list of them for each step."""
    table = one_sheet(document, lambda sheet: header_with(sheet, _NODES_OR_ORDER) is not None)
    header = header_with(table, _NODES_OR_ORDER)
    if header is None:
        return _without_header(table, instance)
    plan = HeadedTable(table, header)
    column = plan.find(*_NODES_OR_ORDER) or 0
    cells = typed_cells(plan.texts(column), instance)
    if not any(cells):
        document.note(f"the column {quoted(header.cells[column])} names no node")
    if (numbers := _steps(plan, instance)) is not None:
        # Step 0 is the start, which a timeline lists too.
        schedule: list[list[Any]] = [[] for _ in range(max(numbers, default=0) + 1)]
        for step, names in zip(numbers, cells, strict=True):
            schedule[step] += names
        for name in schedule[0]:
            if not instance.state[instance.position(name)] & DEFENDED:
                raise InputError(f"{quoted(name)} is defended at step 0, but steps count from 1")
        return schedule[1:]
    ranks = plan.find(*_RANKS)
    if ranks is not None and ranks != column:
        order = np.argsort(_whole_numbers(plan, ranks, LARGEST_COUNT), kind="stable")
        cells = [cells[index] for index in order]
    return [name for names in cells for name in names]


def _steps(plan: HeadedTable, instance: Instance) -> list[int] | None:
    """Each row's step, if the table tells it. In the paper's game a time may mean anything."""
    most = instance.num_nodes if instance.is_classic else most_steps(instance)
    if (column := plan.find("step", "round", "turn")) is not None:
        return _whole_numbers(plan, column, most)
    if instance.is_classic or (column := plan.find("time")) is None:
        return None
    times = [0, *(instance.crew(step)[0] for step in range(1, most + 1))]
    steps = {to_ticks(time): step for step, time in enumerate(times) if time <= LONGEST_TIME}
    found = []
    for index, time in enumerate(plan.numbers(column).tolist()):
        step = steps.get(to_ticks(time)) if 0 <= time <= LONGEST_TIME else None
        if step is None:
            first = ", ".join(map(time_text, times[1:4]))
            raise InputError(
                f"{plan.place(index, column)} must be one at which firefighters arrive, such as "
                f"{first}, not {quoted(plan.rows[index].cell(column))}"
            )
        found.append(step)
    return found


def _without_header(table: Table, instance: Instance) -> list[Any]:
    rows = list(table.all_rows())
    if len(rows) > 1 and any(len(row.cells) > 1 for row in rows):
        raise InputError("a plan of several columns needs a header, such as step and node")
    cells = [cell for row in rows for cell in row.cells]
    check_names(table, cells)
    return [name for names in typed_cells(cells, instance) for name in names]


def _whole_numbers(plan: HeadedTable, column: int, most: int) -> list[int]:
    numbers = plan.numbers(column)
    for index, number in enumerate(numbers.tolist()):
        if not (0 <= number <= most and number.is_integer()):
            raise InputError(
                f"{plan.place(index, column)} must be a whole number up to {most:,}, not "
                f"{quoted(plan.rows[index].cell(column))}"
            )
    return numbers.astype(np.int64).tolist()
