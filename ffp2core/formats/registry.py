"""Every format, and the choice among them. A new format is one module and one line here."""

from typing import Protocol

from ffp2core.errors import InputError
from ffp2core.formats import classic, json_graph, vis
from ffp2core.formats.document import Document
from ffp2core.formats.draft import Draft


class Format(Protocol):
    def recognises(self, document: Document) -> bool: ...

    def read(self, document: Document) -> Draft: ...


FORMATS: dict[str, Format] = {"json": json_graph, "vis": vis, "classic": classic}


def read_draft(document: Document) -> Draft:
    for reader in FORMATS.values():
        if reader.recognises(document):
            return reader.read(document)
    raise InputError("the format is not recognised")


def read_pair(documents: list[Document]) -> tuple[Draft, Document, Document]:
    raise InputError("open one file at a time")
