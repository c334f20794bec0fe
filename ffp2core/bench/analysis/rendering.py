"""Tables as text, CSV, Markdown or LaTeX, with users' text kept literal."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any, Literal

import pandas as pd
from rich.cells import cell_len

from ffp2core.bench.analysis.estimates import SUFFIX
from ffp2core.text import latex_escaped, loss_text, printable, spreadsheet_cell

Format = Literal["text", "csv", "markdown", "latex"]

_HEADINGS = {
    "sd": "SD",
    "mae": "MAE",
    "mape": "MAPE",
    "mean_mape": "Mean MAPE",
    "max_mape": "Max MAPE",
    "mann_whitney": "Mann-Whitney p",
    "wilcoxon": "Wilcoxon p",
    "holm": "Holm p",
}
_NUMBER_FORMATS = {
    "mape": ".4f",
    "mean_mape": ".4f",
    "max_mape": ".4f",
    "gap": "+.4f",
    "seconds": ".3f",
    "mann_whitney": ".4g",
    "wilcoxon": ".4g",
    "holm": ".4g",
}


def heading(column: str) -> str:
    if column.endswith(SUFFIX):
        return "±"
    return _HEADINGS.get(column, column.replace("_", " ").capitalize())


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as plain values, with None for a missing one."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def render(table: pd.DataFrame, form: Format, title: str = "") -> str:
    """CSV has the columns' own names, every digit and no title; the others are for reading.

    In those, a standard error stands in the cell of its loss.
    """
    if form == "csv":
        return _csv(table)
    escapes: dict[str, Callable[[str], str]] = {"markdown": _markdown, "latex": _latex}
    escape = escapes.get(form, printable)
    shown = [column for column in table if not column.endswith(SUFFIX)]
    numeric = [pd.api.types.is_numeric_dtype(table[column]) for column in shown]

    def cell(row: dict[str, Any], column: str) -> str:
        value, error = row[column], row.get(column + SUFFIX)
        if isinstance(value, str):
            return escape(value)
        if value is None or error is None:
            return _shown(column, value)
        return loss_text(value, error).replace("±", r"$\pm$" if form == "latex" else "±")

    rows = [list(map(heading, shown))]
    rows += [[cell(row, column) for column in shown] for row in records(table)]
    widths = [max(3, *map(cell_len, column)) for column in zip(*rows, strict=True)]
    head, *body = [list(map(_padded, row, widths, numeric)) for row in rows]
    if form == "latex":
        head_line, *lines = [" & ".join(row) + r" \\" for row in (head, *body)]
        columns = "".join("r" if right else "l" for right in numeric)
        lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", head_line, r"\hline", *lines]
        lines = [f"% {printable(title)}"] * bool(title) + lines + [r"\hline", r"\end{tabular}"]
    elif form == "markdown":
        rule = ["-" * (size - 1) + "-:"[right] for size, right in zip(widths, numeric, strict=True)]
        lines = [f"| {' | '.join(row)} |" for row in (head, rule, *body)]
        lines = [f"**{escape(title)}**", ""] * bool(title) + lines
    else:
        lines = ["  ".join(row).rstrip() for row in (head, ["-" * size for size in widths], *body)]
        lines = [escape(title)] * bool(title) + lines
    return "\n".join(lines) + "\n"


def _csv(table: pd.DataFrame) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(table.columns)
    writer.writerows(map(spreadsheet_cell, row.values()) for row in records(table))
    return text.getvalue()


def _shown(column: str, value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return str(value)
    if column in _NUMBER_FORMATS:
        return format(value, _NUMBER_FORMATS[column])
    return f"{value:.2f}" if value == 0 or 0.1 <= abs(value) < 1e12 else loss_text(value)


def _padded(text: str, width: int, right: bool) -> str:
    space = " " * (width - cell_len(text))
    return space + text if right else text + space


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$!@]|:(?=//)|(?<=www)\.", r"\\\g<0>", printable(text))


def _latex(text: str) -> str:
    """Two hyphens would become a dash."""
    return re.sub("-(?=-)", "-{}", latex_escaped(text))
