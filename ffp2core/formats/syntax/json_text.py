"""Reading JSON within limits, and writing it one record a line."""

import json
from collections.abc import Mapping
from typing import Any

from ffp2core.errors import InputError, quoted
from ffp2core.limits import Limits

_SPARE_CONTAINERS = 200_000
compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def parse_json(text: str, limits: Limits) -> Any:
    # Parsed, an empty list takes thirty times its text, so count before parsing.
    if text.count("{") + text.count("[") > 2 * (limits.nodes + limits.edges) + _SPARE_CONTAINERS:
        raise InputError(
            f"the JSON is nested too deeply or has too many entries for the limits of "
            f"{limits.nodes:,} nodes and {limits.edges:,} edges"
        )
    limits.check(edges=min(text.count('"source":'), text.count('"target":')))
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it is cut short" if cut else error.msg[0].lower() + error.msg[1:]
        place = f"line {error.lineno:,}, column {error.colno:,}"
        raise InputError(f"{place}: the JSON is not valid: {cause}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with too many digits") from None


def check_version(data: Mapping[str, Any], kind: str, newest: int) -> None:
    version = data.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f'the {kind}\'s "version" must be a whole number, not {quoted(version)}')
    if version > newest:
        raise InputError(
            f"this {kind} has version {quoted(version)} and comes from a newer release; this one "
            f"reads up to version {newest}, so upgrade ffp2-explorer"
        )


def json_text(data: Mapping[str, Any], indent: str = "") -> str:
    """Objects that hold lists of records are spread over lines; all else is compact."""
    inner = indent + "  "
    lines = []
    for key, value in data.items():
        if _is_records(value):
            rows = f",\n{inner}  ".join(map(compact, value))
            text = f"[\n{inner}  {rows}\n{inner}]"
        elif isinstance(value, dict) and any(map(_is_records, value.values())):
            text = json_text(value, inner)
        else:
            text = compact(value)
        lines.append(f"{inner}{compact(key)}: {text}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)
