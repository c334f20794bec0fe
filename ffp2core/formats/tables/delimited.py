"""Text as a table: its delimiter, quotes and comments."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from ffp2core.errors import InputError
from ffp2core.formats.options import DELIMITERS
from ffp2core.formats.reading.document import Document
from ffp2core.formats.syntax.cells import SPREADSHEET_ERROR, is_broken
from ffp2core.formats.syntax.lines import numbered_lines
from ffp2core.formats.tables.headers import named_ends
from ffp2core.formats.tables.table import Row, Table, trimmed, without_margin

_MARKS = ("#", "%", "//")
_TAG = re.compile(r"[#%]\w")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
# networkx writes the nodes of a grid as (0, 1), without quotes.
_PART = r"(?:-?[0-9.]++|'[^']*+')"
_TUPLE = re.compile(rf"\({_PART}(?:, {_PART})++\)")
_QUOTED_TUPLE = re.compile(f'"{_TUPLE.pattern}"')
_SEP_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n')
# Lines whose commas or tabs are not what separates the two nodes.
_SPACED = re.compile(
    r"[0-9]++( ++|\t\t++(?=[0-9]++$))[0-9]++(\s|$)|[^\s,;]++ [^\s,;]++ (\{|-?[0-9]++,[0-9]++$)"
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u2060"))
_SNIFFED_LINES = 100


class UnclosedQuoteError(InputError):
    def __init__(self, line: int) -> None:
        super().__init__(f"line {line:,}: a quote is never closed, or its cell is huge")
        self.line = line


def text_table(document: Document) -> Table:
    text = document.text
    filled = ((n, line) for n, line in numbered_lines(text) if line.strip(" \t,;"))
    top = list(islice(filled, 10 * _SNIFFED_LINES))
    declared = _SEP_LINE.match(document.head)
    top = top[1:] if declared else top
    plain = [(n, line) for n, line in top if not line.lstrip().startswith(_MARKS)]
    tagged = [(n, line) for n, line in top if _TAG.match(line.lstrip())]
    sniffed = [(n, _tuples_quoted(line)) for n, line in (plain or tagged)[:_SNIFFED_LINES]]
    delimiter = DELIMITERS.get(document.options.delimiter)
    if delimiter is None or (delimiter != " " and delimiter not in document.head):
        stated = declared and declared[1] in DELIMITERS.values()
        delimiter = declared[1] if declared and stated else _sniffed(sniffed, document)
    is_comment = _comment_test(_sample(sniffed, delimiter), tagged, delimiter)
    first = next((n for n, line in top if not is_comment(line)), top[-1][0] + 1 if top else 1)

    scrub = any(chr(code) in text for code in _INVISIBLE)

    def rows() -> Iterator[Row]:
        return _rows(islice(numbered_lines(text), first - 1, None), delimiter, is_comment, scrub)

    above = [(n, line.strip().lstrip("#%/")) for n, line in top if n < first]
    comments = [row for line in above for row in _sample([line], delimiter)]
    return Table(document, without_margin(rows), delimiter, comments)


def _sniffed(lines: list[tuple[int, str]], document: Document) -> str:
    """The delimiter that names the ends of an edge, or else gives the most even rows."""
    lines = [(number, _QUOTED_TUPLE.sub("0", line)) for number, line in lines]
    if sum(bool(_SPACED.match(line.strip())) for _, line in lines) * 2 > len(lines):
        return " "
    scores = {}
    for delimiter in "\t;|,":
        rows = _sample(lines, delimiter)
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        named = any(named_ends(row.cells) for row in rows[:10])
        if named or 2 * sum(delimiter in line for _, line in lines) >= len(lines):
            scores[delimiter] = (named, widths.total(), max(widths.values(), default=0))
    scores = {delimiter: score for delimiter, score in scores.items() if score[1]}
    if not scores:
        spaced = 2 * sum(len(line.split()) > 1 for _, line in lines) >= len(lines)
        return " " if spaced else next((d for d in "\t;," if any(d in x for _, x in lines)), " ")
    best = max(scores, key=scores.__getitem__)
    names = {mark: name for name, mark in DELIMITERS.items()}
    for rival in scores.keys() - {best}:
        if all(rival in "".join(row.cells[:2]) for row in _sample(lines, best)):
            document.note(
                f"took the {names[best]} for the delimiter; if it is the {names[rival]}, set the "
                "option delimiter"
            )
    return best


def _sample(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(InputError):  # the sample may end inside a quoted cell
        for row in _rows(lines, delimiter, lambda _: False, True):
            rows.append(row)
    return rows


def _comment_test(
    rows: list[Row], tagged: list[tuple[int, str]], delimiter: str
) -> Callable[[str], bool]:
    """A line that begins with # or % is a comment, unless nodes have names such as #fire."""
    numbered = len(rows) > 1 and all(row.cells[0].isdigit() for row in rows[1:])
    seconds = (row.cell(1) for row in chain(rows, _sample(tagged, delimiter)))
    tags_are_names = not numbered and (delimiter != " " or any(map(_TAG.match, seconds)))

    def is_comment(line: str) -> bool:
        line = line.lstrip()
        if not line.startswith(_MARKS) or SPREADSHEET_ERROR.match(line):
            return False
        return not (tags_are_names and _TAG.match(line) and (delimiter in line or delimiter == " "))

    return is_comment


def _rows(
    lines: Iterable[tuple[int, str]],
    delimiter: str,
    is_comment: Callable[[str], bool],
    scrub: bool,
) -> Iterator[Row]:
    remaining = iter(lines)
    for number, line in remaining:
        if scrub:
            line = line.translate(_INVISIBLE)
        if is_comment(line):
            continue
        line = _tuples_quoted(line)
        if delimiter == " ":
            cells = _words(line)
        elif '"' in line:
            cells = trimmed(_quoted_cells(number, line, remaining, delimiter))
        else:
            cells = trimmed(line.split(delimiter))
        if cells:
            yield Row(number, cells)


def _tuples_quoted(line: str) -> str:
    if "(" not in line or '"' in line or not _TUPLE.match(line.lstrip()):
        return line
    return _TUPLE.sub(r'"\g<0>"', line)


def _words(line: str) -> list[str]:
    if '"' in line:
        words = [bare or inner.replace('""', '"').strip() for inner, bare in _WORD.findall(line)]
    else:
        words = line.split()
    if len(words) > 2:
        # A remark, or the attributes that networkx writes after an edge.
        for index in range(2, len(words)):
            if words[index].startswith(("#", "{")) and not is_broken(words[index]):
                return words[:index]
    return words


def _quoted_cells(
    number: int, line: str, remaining: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    """A quoted cell may run over several lines, which are then taken from `remaining`."""
    taken = [line + "\n"]

    def feed() -> Iterator[str]:
        yield taken[0]
        for _, more in remaining:
            taken.append(more + "\n")
            yield taken[-1]
        raise csv.Error

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
        if len(taken) > 1:  # a stray quote must not swallow the rows below it
            next(csv.reader(taken, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise UnclosedQuoteError(number) from None
    return cells
