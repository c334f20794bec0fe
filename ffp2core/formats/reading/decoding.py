"""From a file's bytes to its text: unpacking, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from ffp2core.errors import InputError, Note, quoted
from ffp2core.limits import Limits

ZIP_MAGIC = b"PK\x03\x04"
PACKED_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz", ".zip")
_PACKERS: tuple[tuple[bytes, Callable[..., Any]], ...] = (
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9]1AY&SY", bz2.open),
    (rb"\xfd7zXZ\x00", lzma.open),
)
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)
_MOST_LAYERS = 3
# UTF-32 comes first, because its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CODE_PAGES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_OTHER_KINDS = {
    b"SQLite format 3\x00": "an SQLite database, such as a store of benchmark runs, and not a "
    "graph or a single run; open a store in the Runs view or with `ffp2 report`",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as .xlsx or CSV",
    b"%PDF-": "a PDF document, not a graph",
    b"\x89PNG": "a picture, not a graph",
    b"\xff\xd8\xff": "a picture, not a graph",
}


def unpacked(data: bytes, limits: Limits) -> bytes:
    """The content of a gzip, bzip2 or xz file, or of a zip of one file; else `data`."""
    limits.check_size(len(data))
    for _ in range(_MOST_LAYERS + 1):
        try:
            inner = _unwrapped(data, limits)
        except InputError:
            raise
        except (*_DAMAGE, ValueError, OverflowError) as error:
            raise InputError(f"the compressed file is damaged or cut short ({error})") from None
        if inner is None:
            return data
        data = inner
    raise InputError("the file is compressed too many times over")


def _unwrapped(data: bytes, limits: Limits) -> bytes | None:
    for magic, opener in _PACKERS:
        if re.match(magic, data):
            return _measured_then_read(opener(io.BytesIO(data)), limits)
    if not data.startswith(ZIP_MAGIC):
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_size(sum(entry.file_size for entry in archive.infolist()), "unpacked, it is")
    if any(entry.compress_type > zipfile.ZIP_DEFLATED for entry in archive.infolist()):
        raise InputError("the archive uses an unusual compression; unpack it and open the graph")
    if "mimetype" in archive.namelist():
        raise InputError("this is an OpenDocument file; save it as .xlsx or CSV")
    if "[Content_Types].xml" in archive.namelist():
        return None  # a workbook
    extra = re.compile(r"(?i)/$|^__MACOSX|(^|/)(readme|licen[cs]e|\.)")
    names = [name for name in archive.namelist() if not extra.search(name)]
    if len(names) != 1:
        raise InputError(f"the archive holds {len(names)} files; unpack it and open the graph")
    return _measured_then_read(archive.open(names[0]), limits)


def _measured_then_read(stream: Any, limits: Limits) -> bytes:
    """Unpack twice, so that too large a content is never held in memory."""
    size = 0
    while chunk := stream.read(1 << 20):
        size += len(chunk)
        limits.check_size(size, "unpacked, it is")
    stream.seek(0)
    return stream.read(size)


def decoded(data: bytes, encoding: str, note: Note) -> str:
    """The text, with every line end as a line feed. A byte-order mark beats `encoding`."""
    for magic, kind in _OTHER_KINDS.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if chosen := marked or encoding or _wide_encoding(data):
        text = _strictly(data, chosen)
    else:
        text = _guessed(data, note)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("this is not a text file, nor any other supported kind")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fence := re.match(r"\s*```\w*(?=\n)", text):  # pasted from a chat or a README
        text = text[fence.end() :].rstrip().removesuffix("```")
    return text


def _wide_encoding(data: bytes) -> str:
    """UTF-16 without a mark shows in the zero halves of its ASCII characters."""
    sample = data[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 8 <= len(sample) or min(even, odd) * 4 > max(even, odd):
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"


def _strictly(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_CODE_PAGES:
            raise LookupError
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1:,} is not valid {encoding} text") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}; try utf-8 or cp1252") from None


def _guessed(data: bytes, note: Note) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        at = error.start
    declared = re.match(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w.-]+)", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _strictly(data, declared[1].decode())
    valid = data.decode(errors="ignore")
    strays = len(data) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) > strays:
        note(f"byte {at + 1:,} is not valid in this UTF-8 text and was replaced by \ufffd")
        return data.decode(errors="replace")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    sample = " ".join(text[max(at - 12, 0) : at + 12].split())
    note(
        f"the text is not UTF-8 and was read as Windows-1252, giving {quoted(sample)}; "
        "if that looks wrong, set the option encoding"
    )
    return text
