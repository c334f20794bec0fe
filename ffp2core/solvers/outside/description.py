"""What a function's signature and docstring say of it as a solver."""

import dataclasses
import inspect
import math
import re
from collections.abc import Callable
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple, get_args, get_origin

import docstring_parser

from ffp2core.compiling import parts
from ffp2core.errors import InputError, quoted
from ffp2core.settings import ANY_SIZE, Setting, real_number
from ffp2core.solvers.entry import Solver, own_solvers
from ffp2core.solvers.search import Search
from ffp2core.text import capitalised

_NAME = re.compile(r"\w[\w.+-]{0,39}")
_PLAN_BY_HAND = "manual"
_ARGUMENTS_OF_SOLVE = ("instance", "solver", "seed", "time_limit", "threads")
# A page's number fields are exact up to there.
_LARGEST_WHOLE = 2**53
_RANK = 1000


class Description(NamedTuple):
    name: str
    summary: str
    settings: dict[str, Setting]
    time_limit: float | None

    def solver(self, run: Callable[[Search, Any], None], origin: str = "") -> Solver:
        fields = [
            (name, Any, dataclasses.field(default=one.default, metadata={"setting": one}))
            for name, one in self.settings.items()
        ]
        return Solver(
            self.name,
            self.name,
            self.summary,
            dataclasses.make_dataclass("Settings", fields, frozen=True),
            run,
            _RANK,
            self.time_limit,
            parts=(parts.OUTSIDE,),
            timed_parts=(parts.TIMED_OUTSIDE,),
            random_parts=(parts.RISK, parts.RANDOM_OUTSIDE),
            origin=origin,
        )


def check_name(name: object) -> None:
    if callable(name):
        raise InputError('give the solver a name, as in @ffp2core.register_solver("mine")')
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError(
            f"a solver's name has 1 to 40 letters, digits and _ . + -, unlike {quoted(name)}"
        )
    if name in own_solvers() or name == _PLAN_BY_HAND:
        raise InputError(f"the name {name} is taken by one of our solvers; choose another")


def described(name: str, function: Callable[..., object], time_limit: object) -> Description:
    search, *others = _parameters(name, function)
    text = docstring_parser.parse(inspect.getdoc(inspect.unwrap(function)) or "")
    helps = {each.arg_name: " ".join((each.description or "").split()) for each in text.params}
    settings = {
        each.name: _setting(name, each, _annotation(function, each), helps.get(each.name, ""))
        for each in others
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }
    if search.kind in (search.KEYWORD_ONLY, search.VAR_KEYWORD):
        raise _not_a_solver(name)
    summary = (text.short_description or "") if inspect.isroutine(function) else ""
    limit = None if time_limit is None else real_number("time_limit", time_limit)
    return Description(name, summary or "Your own solver.", settings, limit)


def _parameters(name: str, function: Callable[..., object]) -> list[inspect.Parameter]:
    lazy = (inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction)
    if any(is_such(function) for is_such in lazy):
        raise InputError(f"{name} must hand its plans to search.offer, without yield or async")
    with suppress(TypeError, ValueError):
        if found := list(inspect.signature(function).parameters.values()):
            return found
    raise _not_a_solver(name)


def _not_a_solver(name: str) -> InputError:
    return InputError(f"{name} must be a function whose first argument is the search")


def _annotation(function: Callable[..., object], parameter: inspect.Parameter) -> Any:
    """One at a time, since that of the search may name a type that does not exist."""
    if isinstance(parameter.annotation, str):
        with suppress(Exception):
            return eval(parameter.annotation, inspect.unwrap(function).__globals__)
    return parameter.annotation


def _setting(solver: str, parameter: inspect.Parameter, kind: Any, help: str) -> Setting:
    name, default = parameter.name, parameter.default
    whose = f"the setting {name} of {solver}"
    if name in _ARGUMENTS_OF_SOLVE:
        raise InputError(
            f"{whose} needs another name, since every run has a {name} of its own; "
            "see search.instance, search.random and search.time_limit"
        )
    if default is parameter.empty or parameter.kind is parameter.POSITIONAL_ONLY:
        raise InputError(f"{whose} must be a keyword with a default, as in {name}=10")
    label = capitalised(name.replace("_", " ").strip())
    if isinstance(default, bool):
        return Setting(default, label, help)
    if isinstance(default, str):
        choices = tuple(map(str, get_args(kind))) if get_origin(kind) is Literal else ()
        setting = Setting(default, label, help, choices=choices)
    elif isinstance(default, Integral) and kind is not float:
        setting = Setting(int(default), label, help, least=-_LARGEST_WHOLE, most=_LARGEST_WHOLE)
    elif isinstance(default, Real) and math.isfinite(default):
        setting = Setting(float(default), label, help, least=-ANY_SIZE, most=ANY_SIZE)
    else:
        raise InputError(
            f"{whose} needs a finite number, text, True or False as its default, "
            f"not {quoted(default)}"
        )
    setting.checked(whose, setting.default)
    return setting
