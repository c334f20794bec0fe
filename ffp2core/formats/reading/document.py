"""One file on its way in: all that a reader may look at. It knows no path."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.decoding import PACKED_SUFFIXES, ZIP_MAGIC, decoded, unpacked
from ffp2core.limits import CORE_LIMITS, Limits
from ffp2core.text import printable

_HEAD_CHARACTERS = 200_000


@dataclass
class Document:
    name: str
    packed: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    limits: Limits = CORE_LIMITS
    notes: list[str] = field(default_factory=list)
    tables: list[Any] = field(default_factory=list)
    """Kept by `tables.sheets`, because a workbook is slow to read."""

    def note(self, doubt: str) -> None:
        text = f"{printable(self.name)}: {doubt}"
        if text not in self.notes:
            self.notes.append(text)

    @cached_property
    def data(self) -> bytes:
        return unpacked(self.packed, self.limits)

    @cached_property
    def text(self) -> str:
        return decoded(self.data, self.options.encoding, self.note)

    @cached_property
    def head(self) -> str:
        """Enough of the text's start to recognise a format by."""
        return self.text.lstrip()[:_HEAD_CHARACTERS]

    @property
    def is_workbook(self) -> bool:
        """Any other zip file has been unpacked."""
        return self.data.startswith(ZIP_MAGIC)

    @property
    def suffix(self) -> str:
        """In lower case, under any suffix of compression."""
        _, dot, suffix = self._plain_name.rpartition(".")
        return dot + suffix.lower() if dot else ""

    @property
    def stem(self) -> str:
        """A name for the instance. KONECT's files are called out.NAME."""
        stem, _, suffix = self._plain_name.rpartition(".")
        return (suffix if stem in ("", "out") else stem) or "untitled"

    @property
    def _plain_name(self) -> str:
        name = self.name.replace("\\", "/").rpartition("/")[2]
        return name.rpartition(".")[0] if name.lower().endswith(PACKED_SUFFIXES) else name
