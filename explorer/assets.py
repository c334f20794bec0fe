"""Where the examples, lessons and templates are: in a checkout, or inside an installed wheel."""

import hashlib
import re
from pathlib import Path

_PACKAGE = Path(__file__).parent
ASSETS = _PACKAGE / "_assets" if (_PACKAGE / "_assets").is_dir() else _PACKAGE.parent / "assets"
_LOCAL_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)";\n', re.MULTILINE)
PUBLISHED_AT = "static/ffp2/"
PUBLISHED: dict[str, bytes] = {}


def bundled(entry: Path) -> str:
    """A script after those that it imports, with no build step. Top-level names must not clash."""
    sources: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in sources:
            text = path.read_text(encoding="utf-8")
            for imported in _LOCAL_IMPORT.findall(text):
                add((path.parent / imported).resolve())
            sources[path] = _LOCAL_IMPORT.sub("", text)

    add(entry)
    return "\n".join(sources.values())


def plain_script(entry: Path) -> str:
    """The same without its exports, for a page to run rather than import."""
    return re.sub(r"(?m)^export ", "", bundled(entry))


def publish(content: bytes, suffix: str) -> str:
    """An address, relative to the page's, that changes with the content and so can be cached."""
    name = hashlib.sha256(content).hexdigest()[:16] + suffix
    PUBLISHED.setdefault(name, content)
    return PUBLISHED_AT + name
