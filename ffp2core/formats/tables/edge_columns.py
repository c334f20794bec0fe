"""Where an edge table begins, and which two columns hold the ends."""

import re
from itertools import islice
from typing import NamedTuple

from ffp2core.errors import InputError, quoted, unknown_name
from ffp2core.formats.options import AUTO
from ffp2core.formats.reading.draft import simple_name
from ffp2core.formats.syntax.cells import is_gap, is_number, is_quantity
from ffp2core.formats.syntax.lines import line_start
from ffp2core.formats.tables import headers
from ffp2core.formats.tables.table import MOST_TITLE_ROWS, Row, Table
from ffp2core.text import printable

_ROWS_SEARCHED = 50_000
_UNIT = re.compile(r"-|[(\[][^0-9]*[)\]]")
_CHOOSE = "set the options source_column and target_column"


class EdgeColumns(NamedTuple):
    header: list[str]
    """Empty if there is none."""
    body: list[Row]
    """The sample's rows below the header."""
    ends: tuple[int, int]
    labels: tuple[int, int] | None
    """The columns with the names of the ends, beside their ids."""
    doubts: list[str]
    """Each is a reason to refuse the table, unless the user vouches for it."""

    def heading(self, column: int) -> str:
        named = column < len(self.header) and self.header[column]
        return named or str(column + 1)


def named_header(table: Table) -> int | None:
    """The place in the sample of a row such as Source,Target."""
    if table.document.options.header == "no":
        return None
    sample = table.sample
    for index, row in enumerate(sample[:MOST_TITLE_ROWS]):
        if ends := headers.named_ends(row.cells):
            names = {row.cells[end] for end in ends}
            others = [other for other in sample if other.cells != row.cells]
            # In a flow network, "source" and "target" may be nodes.
            recurs = any(other.cell(end) in names for other in others for end in ends)
            prose = table.delimiter == " " and len(row.cells) > len(sample[-1].cells) + 1
            if not prose and (not recurs or (index == 0 and ends == (0, 1))):
                return index
    return None


def edge_columns(table: Table) -> EdgeColumns:
    options = table.document.options
    index = named_header(table)
    rows = table.untitled if index is None else table.sample[index:]
    header: list[str] = []
    doubts: list[str] = []
    if index is not None or _begins_with_header(table, rows, doubts):
        header, rows = rows[0].cells, rows[1:]
        if rows and all(_UNIT.fullmatch(cell) for cell in rows[0].cells[:2]):
            table.document.note(f"left out {table.place(rows.pop(0))}, taking it for units")
        if rows and all(len(row.cells) == len(header) + 1 for row in rows) and _counts_up(rows):
            header = ["", *header]  # R leaves its row names without a heading
    if options.header == AUTO:
        _note_doubtful_top(table, header, rows)
    if not header and table.comments and headers.named_ends(table.comments[-1].cells):
        commented = table.comments[-1].cells
        header = commented if len(commented) == len(rows[0].cells) else []
    ends = headers.named_ends(header)
    if options.source_column or options.target_column:
        source, target = ends or (0, 1)
        ends = (
            _chosen(options.source_column, header, rows, source),
            _chosen(options.target_column, header, rows, target),
        )
        if ends[0] == ends[1]:
            raise InputError(f"column {ends[0] + 1} cannot be both ends; {_CHOOSE}")
        return EdgeColumns(header, rows, ends, None, doubts)
    both = headers.id_and_label_ends(header)
    if both and (ends or headers.paired_ends(header)) in both and _name_the_ids(rows, *both):
        return EdgeColumns(header, rows, *both, doubts)
    source, target = ends or _likely_ends(table, header, rows, doubts)
    columns = EdgeColumns(header, rows, (source, target), None, doubts)
    # Only with directions: the nodes' order, and so the fingerprint, follows that of the ends.
    is_reversed = headers.leads_to(columns.heading(target), columns.heading(source))
    if is_reversed and options.directed == "yes":
        return columns._replace(ends=(target, source))
    return columns


def _name_the_ids(rows: list[Row], ids: tuple[int, int], labels: tuple[int, int]) -> bool:
    """Whether nearly every id has one label, so that the two pairs are about the same nodes."""
    sides = list(zip(ids, labels, strict=True))
    named = {(row.cell(a), row.cell(b)) for row in rows for a, b in sides if row.cell(b)}
    return 10 * len({node for node, _ in named if node}) >= 9 * len(named)


def _note_doubtful_top(table: Table, header: list[str], rows: list[Row]) -> None:
    """A first row such as source,target or u,v may be either, if nodes have those names."""
    top, rest = (header, rows) if header else (rows[0].cells, rows[1:])
    ends = headers.named_ends(top) or headers.paired_ends(top)
    if ends is None or not all(top[end].isalpha() for end in ends):
        return
    below = {row.cell(end) for row in rest if row.cells != top for end in ends}
    lettered = {simple_name(top[end]) for end in ends} == {"a", "b"}
    if not lettered and below & {top[end] for end in ends}:
        taken, other, answer = ("a header", "an edge", "no")
        if not header:
            taken, other, answer = (other, taken, "yes")
        table.document.note(
            f"read {quoted(' '.join(top))} as {taken}; if it is {other}, set the option header to "
            f"{answer}"
        )


def _chosen(choice: str, header: list[str], rows: list[Row], default: int) -> int:
    names = [simple_name(name) for name in header]
    width = max([len(header), *(len(row.cells) for row in rows)])
    if not choice:
        return default
    if simple_name(choice) in names:
        return names.index(simple_name(choice))
    if re.fullmatch(r"[0-9]{1,6}", choice) and 1 <= int(choice) <= width:
        return int(choice) - 1
    if choice == "0":
        raise InputError("columns are numbered from 1, so there is no column 0")
    known = header or [str(number + 1) for number in range(width)]
    raise unknown_name("column", choice, map(printable, known[:30]))


def _begins_with_header(table: Table, rows: list[Row], doubts: list[str]) -> bool:
    options = table.document.options
    if options.header in ("yes", "no"):
        return options.header == "yes"
    first, rest = rows[0], rows[1:]
    if any(name and not name.isdigit() for name in (options.source_column, options.target_column)):
        return True
    if not rest:
        return bool(headers.paired_ends(first.cells)) and first.cells[0].lower().startswith("node")
    if is_number(first.cell(0)) and is_number(first.cell(1)):
        return False
    if not first.cell(0) and len(first.cells) > 2:
        return True
    recurs = _occurs_below(table, set(first.cells[:2]), rest[0])
    for column, cell in enumerate(first.cells[:20]):
        below = [row.cell(column) for row in rest if not is_gap(row.cell(column))]
        numeric = below and sum(map(is_quantity, below)) >= max(0.9 * len(below), len(below) - 2)
        if numeric and not is_gap(cell) and not is_quantity(cell) and (column > 1 or not recurs):
            return True
    return not recurs and _is_header_of_words(table, first, rest, doubts)


def _occurs_below(table: Table, names: set[str], first: Row) -> bool:
    """Far down in a long file it is enough that the word occurs, as parsing would take minutes."""
    rows = table.rows(first.line)
    if any(names.intersection(row.cells[:2]) for row in islice(rows, _ROWS_SEARCHED)):
        return True
    if table.delimiter is None or (further := next(rows, None)) is None:
        return any(names.intersection(row.cells[:2]) for row in rows)
    text = table.document.text
    start = line_start(text, further.line)
    words = (re.escape(name) for name in names if name)
    return any(re.compile(rf"{word}(?!\w)(?<!\w{word})").search(text, start) for word in words)


def _is_header_of_words(table: Table, first: Row, rest: list[Row], doubts: list[str]) -> bool:
    """For a first row whose two names occur nowhere else, above more names."""
    ends = [cell for row in rest for cell in row.cells[:2]]
    shapes = {re.sub(r"[0-9]+", "0", cell) for cell in ends}
    if any(map(is_quantity, first.cells)) or re.sub(r"[0-9]+", "0", first.cells[0]) in shapes:
        return False
    paired = headers.paired_ends(first.cells) and simple_name(first.cells[0]) != "a"
    if paired or (len(shapes) == 1 and len(rest) > 1):
        return True
    shown = quoted(" ".join(first.cells))
    if table.delimiter != " " and len(set(ends)) < len(ends) and max(map(len, first.cells)) > 1:
        doubts.append(
            f"{table.place(first)}, {shown}, may be a header or an edge; set the option header "
            "to yes or no"
        )
        return False
    table.document.note(f"read {shown} as an edge; if it is a header, set the option header to yes")
    return False


def _likely_ends(
    table: Table, header: list[str], rows: list[Row], doubts: list[str]
) -> tuple[int, int]:
    width = max([len(header), *(len(row.cells) for row in rows)])
    if width <= 2:
        return 0, 1
    if header:
        skip = int(
            headers.is_counter_name(header[0]) and len({row.cell(0) for row in rows}) == len(rows)
        )
        paired = headers.paired_ends(header)
        source, target = (
            paired if paired and (paired[0] == 0 or overlap(rows, *paired)) else (skip, skip + 1)
        )
        if len(header) > max(source, target, 2) and paired != (0, 1):
            table.document.note(
                f"took the columns {quoted(header[source])} and {quoted(header[target])} for the "
                f"ends of the edges; for others, {_CHOOSE}"
            )
        return source, target
    numbered = all(is_number(cell) for row in rows for cell in row.cells[:2])
    worded = [row for row in rows if not is_quantity(row.cell(2)) and not is_gap(row.cell(2))]
    if worded and table.delimiter == " " and not numbered:
        doubts.append(
            f"this seems to be running text: {table.place(worded[0])}, "
            f"{quoted(' '.join(worded[0].cells))}, is not two nodes and a weight; if these are "
            f"edges, put names with spaces in quotes, or {_CHOOSE} or format"
        )
    first_two, next_two = overlap(rows, 0, 1), overlap(rows, 1, 2)
    shifted = next_two > max(0.3, first_two) and len({row.cell(0) for row in rows}) > 2
    if shifted and not first_two:
        doubts.append(f"any edges may be in columns 1 and 2, or in 2 and 3; {_CHOOSE} or format")
    if not table.comments and (worded or width > 3 or (shifted and _counts_up(rows))):
        table.document.note(
            f"took the first two of {width} columns for the ends of the edges; for others, "
            f"{_CHOOSE}, or set format to adjacency-list"
        )
    return 0, 1


def overlap(rows: list[Row], left: int, right: int) -> float:
    a, b = ({row.cell(column) for row in rows} - {""} for column in (left, right))
    return len(a & b) / max(len(a | b), 1)


def _counts_up(rows: list[Row]) -> bool:
    firsts = [row.cells[0] for row in rows]
    return any(firsts == [str(start + step) for step in range(len(rows))] for start in (0, 1))
