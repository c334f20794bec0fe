"""Walking a long text line by line without holding all its lines."""

from collections.abc import Iterator

from ffp2core.errors import InputError

_CHUNK = 1 << 20
_LONGEST_LINE = 10_000_000


def chunks(text: str, start: int = 0) -> Iterator[str]:
    """Runs of whole lines, without the last line feed of each."""
    while start < len(text):
        end = text.find("\n", min(start + _CHUNK, len(text) - 1))
        end = len(text) if end < 0 else end
        if end - start > _LONGEST_LINE:
            raise InputError(f"a line has more than {_LONGEST_LINE - _CHUNK:,} characters")
        yield text[start:end]
        start = end + 1


def numbered_lines(text: str, first_line: int = 1) -> Iterator[tuple[int, str]]:
    lines = (line for chunk in chunks(text) for line in chunk.split("\n"))
    return enumerate(lines, first_line)


def line_start(text: str, line: int) -> int:
    """The offset of a line, counted from 1."""
    offset = 0
    for _ in range(line - 1):
        offset = text.find("\n", offset) + 1 or len(text)
    return offset
