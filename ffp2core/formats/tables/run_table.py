"""Another program's results as a table: one run a row. A fault costs only its own row."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from ffp2core.errors import InputError, blaming, quoted, whole_number
from ffp2core.formats.options import AUTO, DELIMITERS, ReadOptions
from ffp2core.formats.reading.document import Document
from ffp2core.formats.syntax import cells
from ffp2core.formats.tables.delimited import UnclosedQuoteError
from ffp2core.formats.tables.named_columns import check_width, column_of, header_with
from ffp2core.formats.tables.sheets import check_sheet_option, one_sheet
from ffp2core.formats.tables.table import Row, Table
from ffp2core.limits import LARGEST_COUNT, LARGEST_SEED
from ffp2core.text import listed, printable, spreadsheet_cell

_HEADINGS = {
    "instance": ("instance", "file"),
    "solver": ("solver", "algorithm", "method"),
    "plan": ("plan", "permutation", "order", "schedule"),
    "seed": ("seed",),
    "firefighters": ("firefighters",),
    "seconds": ("seconds",),
    "loss": ("loss",),
    "error": ("lossse", "standarderror"),
}
_NEEDED = (_HEADINGS["instance"], _HEADINGS["plan"])
_AMOUNTS = ("seconds", "loss", "error")
# A bare "time" may be in any unit.
_TIME_IN_SECONDS = re.compile(r"(?i)(run[ _]?)?time[ _]*(in )?[ _(\[](s|secs?|seconds)[)\]]?")
_MOST_OPEN_QUOTES = 100
_LONGEST_CELL = 2**31 - 1


class ListedRun(NamedTuple):
    line: int
    instance: str
    solver: str
    plan: str
    """As typed: only its instance can tell what it means."""
    seed: int | None
    firefighters: int | None
    seconds: float | None
    loss: float | None
    error: float | None
    places: int
    """The decimals that the loss shows."""


class RunTable(NamedTuple):
    name: str
    unit: str
    """What its places are called: "line" or "row"."""
    runs: list[ListedRun]
    faults: dict[int, str]
    """The message for each line that gives no run."""
    names_solvers: bool
    notes: list[str]


class NoRunTableError(InputError):
    """It is a table, but without the columns."""


def read_run_table(name: str, data: bytes, options: ReadOptions) -> RunTable:
    document = Document(name, data, options)
    faults: dict[int, str] = {}
    with blaming(name), _long_cells():
        table, header, rows = _without_open_quotes(document, faults)
        reader = None if header is None else _RowReader(table, header, rows)
    if reader is None:
        raise _missing_columns(table)
    runs = []
    for row in rows:
        try:
            runs.append(reader.run_in(row))
        except InputError as error:
            faults[row.line] = str(error)
    if not rows and not faults:
        raise InputError(f"{printable(name)}: it lists no runs")
    unit = "line" if table.delimiter else "row"
    return RunTable(name, unit, runs, faults, "solver" in reader.columns, table.document.notes)


@contextmanager
def _long_cells() -> Iterator[None]:
    """The csv module's limit is that of a plan of some 20,000 nodes."""
    usual = csv.field_size_limit(_LONGEST_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _without_open_quotes(
    document: Document, faults: dict[int, str]
) -> tuple[Table, Row | None, list[Row]]:
    """A program that is killed leaves half a line. Each such line is read again as a blank one."""
    while True:
        try:
            table, header = _headed(document)
            body = table.rows(header.line + 1) if header else ()
            return table, header, [row for row in body if header and row.cells != header.cells]
        except UnclosedQuoteError as error:
            if len(faults) == _MOST_OPEN_QUOTES:
                raise
            faults[error.line] = f"line {error.line:,}: a quote is never closed"
            lines = document.text.split("\n")
            lines[error.line - 1] = ""
            document.text, document.tables = "\n".join(lines), []


def _headed(document: Document) -> tuple[Table, Row | None]:
    """Plans are full of commas, semicolons and spaces, so only the header shows the delimiter."""
    if not document.is_workbook and document.options.delimiter == AUTO:
        for delimiter in DELIMITERS:
            trial = replace(document, options=replace(document.options, delimiter=delimiter))
            trial.text, trial.tables = document.text, []
            mark = DELIMITERS[delimiter]
            if any(_is_header(line, mark) for line in document.head.split("\n", 1000)[:1000]):
                document = trial
                break
    check_sheet_option([document])
    table = one_sheet(document, lambda sheet: header_with(sheet, *_NEEDED) is not None)
    return table, header_with(table, *_NEEDED)


def _is_header(line: str, delimiter: str) -> bool:
    row = Row(0, line[:10_000].split(delimiter))
    with suppress(InputError):
        return all(column_of(row, *names) is not None for names in _NEEDED)
    return True


def _missing_columns(table: Table) -> NoRunTableError:
    found = next(filter(None, (header_with(table, names) for names in _NEEDED)), None)
    missing = "plan" if header_with(table, _HEADINGS["instance"]) else "instance"
    return NoRunTableError(
        f"{printable(table.document.name)}: {table.place(found or table.untitled[0])}: there is no "
        f"column named {missing}; a table of results needs instance, solver and plan"
    )


class _RowReader:
    def __init__(self, table: Table, header: Row, rows: list[Row]) -> None:
        self._table, self._header = table, header
        found = {role: column_of(header, *names) for role, names in _HEADINGS.items()}
        self.columns = {role: at for role, at in found.items() if at is not None}
        for at, heading in enumerate(header.cells):
            if _TIME_IN_SECONDS.fullmatch(heading):
                self.columns.setdefault("seconds", at)
        used = self.columns.values()
        unused = [quoted(cell) for at, cell in enumerate(header.cells) if cell and at not in used]
        if unused:
            table.document.note(
                f"did not use {listed(unused, 8)}; the columns that count are instance, solver, "
                "plan, seed, seconds, firefighters, loss and loss_se"
            )
        # Not from the plans, where 8,5 is two nodes.
        amounts = [role for role in _AMOUNTS if role in self.columns]
        self._marks = {role: self._usual_mark(rows, role) for role in amounts}
        self._likely = next(filter(None, self._marks.values()), table.likely_decimal(()))

    def run_in(self, row: Row) -> ListedRun:
        row = self._with_whole_plan(row)
        check_width(self._table, self._header, row)
        with blaming(self._table.place(row)):
            instance, solver, plan = (self._text(row, r) for r in ("instance", "solver", "plan"))
            if not instance:
                raise InputError("it names no instance")
            if plan.startswith("[") and _open_brackets(plan) > 0:
                raise InputError("the plan is cut short: a bracket is never closed")
            seed = self._whole(row, "seed", LARGEST_SEED)
            firefighters = self._whole(row, "firefighters", LARGEST_COUNT)
            seconds, loss, error = (self._amount(row, role) for role in _AMOUNTS)
        places = 0 if loss is None else cells.decimal_places(self._cell(row, "loss"), loss)
        stated = (seed, firefighters, seconds, loss, error, places)
        return ListedRun(row.line, instance, solver, plan, *stated)

    def _usual_mark(self, rows: list[Row], role: str) -> str | None:
        marks = Counter(cells.decimal_mark([self._cell(row, role)]) for row in rows)
        return next((mark for mark, _ in marks.most_common() if mark), None)

    def _with_whole_plan(self, row: Row) -> Row:
        """Brackets hold a plan together as well as quotes do."""
        start = end = self.columns["plan"]
        if not self._table.delimiter or not row.cell(start).startswith("["):
            return row
        depth = _open_brackets(row.cells[start])
        while depth > 0 and end + 1 < len(row.cells):
            end += 1
            depth += _open_brackets(row.cells[end])
        plan = self._table.delimiter.join(row.cells[start : end + 1])
        return Row(row.line, [*row.cells[:start], plan, *row.cells[end + 1 :]])

    def _cell(self, row: Row, role: str) -> str:
        return row.cell(self.columns[role]) if role in self.columns else ""

    def _text(self, row: Row, role: str) -> str:
        cell = self._cell(row, role)
        if cells.is_broken(cell):
            raise cells.broken_cell(role, cell)
        # Our own tables put an apostrophe before what looks like a formula.
        is_guarded = cell.count("'") == 1 and spreadsheet_cell(cell[1:]) == cell
        return cell[1:] if is_guarded else cell

    def _amount(self, row: Row, role: str) -> float | None:
        cell = self._cell(row, role)
        if cells.is_gap(cell):
            return None
        mark = self._table.document.options.decimal_mark or self._marks.get(role)
        number = float(cells.number_column([cell], lambda _: role, mark, self._likely)[0])
        if not (cells.is_number(cell) and 0 <= number < 1e200):
            raise InputError(f"{role} must be a number, 0 or more, not {quoted(cell)}")
        return abs(number)  # not -0

    def _whole(self, row: Row, role: str, most: int) -> int | None:
        """Digits are read as such, since a float cannot hold a long seed."""
        if digits := re.fullmatch(r"([0-9]{1,30})(?:[.,]00?)?", self._cell(row, role)):
            return whole_number(role, int(digits[1]), 0, most)
        number = self._amount(row, role)
        if number is not None and number >= 2**53:
            raise InputError(f"{role} has lost digits: {quoted(self._cell(row, role))}")
        return None if number is None else whole_number(role, number, 0, most)


def _open_brackets(text: str) -> int:
    return text.count("[") - text.count("]")
