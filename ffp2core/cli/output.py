"""What all commands share: results on standard output, messages on standard error."""

import io
import json
import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from cyclopts import App, CycloptsError, MissingArgumentError, Parameter

from ffp2core import InputError, __version__
from ffp2core.text import printable

SOME_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def new_app(name: str, summary: str) -> App:
    return App(
        name=name,
        help=summary,
        version=__version__,
        default_parameter=Parameter(negative=()),
        result_action="return_value",
        suppress_keyboard_interrupt=False,
    )


def run_app(app: App, arguments: Sequence[str] | None) -> int:
    """Run a command and return the exit status. Bad input is one message, never a traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            status = app(arguments, exit_on_error=False, print_error=False)
        sys.stdout.flush()
    except (InputError, CycloptsError) as error:
        say(f"error: {' '.join(_explained(error).splitlines())}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough; keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status if isinstance(status, int) else 0


def _explained(error: Exception) -> str:
    """cyclopts takes any unknown flag for a solver's setting, and so only misses its value."""
    if isinstance(error, MissingArgumentError) and error.argument and error.keyword:
        field = error.argument.field_info
        if field.kind is field.VAR_KEYWORD:
            return f"{error.keyword} is no option of this command; a solver's setting needs a value"
    return str(error)


def say(message: str) -> None:
    """One line of plain text on standard error."""
    print(printable(message), file=sys.stderr)


def warn(note: str) -> None:
    say(f"warning: {note}")


def print_json(value: Mapping[str, Any]) -> None:
    print(json.dumps(value, allow_nan=False))


def print_facts(facts: Mapping[str, object]) -> None:
    width = max(map(len, facts))
    for name, value in facts.items():
        print(printable(f"{name:<{width}}  {value}"))
