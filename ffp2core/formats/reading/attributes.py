"""What node attributes mean to the game: losses, start states and labels."""

import re
from typing import Any

import numpy as np

from ffp2core.errors import InputError, Note, quoted, unknown_name
from ffp2core.formats.options import ReadOptions
from ffp2core.formats.reading.draft import Draft, name_without_unit, simple_name
from ffp2core.formats.syntax.cells import (
    UncalculatedFormula,
    broken_cell,
    is_broken,
    is_gap,
    is_number,
    number_column,
)
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, STATE_FLAGS, STATE_LETTERS, UNTOUCHED
from ffp2core.text import counted, printable, yes_or_no

_STATE_WORDS = {
    word: code
    for code, words in {
        UNTOUCHED: "u untouched",
        BURNING: "b burning burned burnt fire",
        FLOODED: "f flooded flood",
        BOTH: "bf fb both burningflooded burningandflooded",
        DEFENDED: "d defended protected",
    }.items()
    for word in words.split()
}
_NAMES_ELEMENT = re.compile(r"(?i)fire|flood")
_NOT_LOSSES = {
    *("id", "osmid", "index", "label", "name"),
    *("x", "y", "z", "lat", "latitude", "lon", "lng", "longitude"),
}


class Attributes:
    """A draft's columns, found by name whatever the letter case and spaces."""

    def __init__(self, draft: Draft, options: ReadOptions, note: Note) -> None:
        self.draft, self.options, self.note = draft, options, note
        self._by_simple_name = {simple_name(name): name for name in reversed(draft.columns)}

    def find(self, *names: str) -> str | None:
        """The file's spelling of the first of `names` that it has."""
        for name in names:
            if (found := self._spelling_of(name)) is not None:
                return found
        return next((each for name in names for each in self._with_units(name)), None)

    def numbers(self, name: str, likely_decimal: str | None = None) -> np.ndarray:
        return number_column(
            self.draft.columns[name],
            lambda position: f"{self._node(position)}: {printable(name)}",
            self.options.decimal_mark,
            self.draft.likely_decimal or likely_decimal,
        )

    def loss_candidates(self) -> tuple[str, ...]:
        return tuple(
            name
            for name, cells in self.draft.columns.items()
            if name_without_unit(name) not in _NOT_LOSSES and _could_be_losses(cells)
        )

    def losses(self, role: str) -> np.ndarray | float:
        """The values for `role`: "fire_loss" or "flood_loss"."""
        chosen = getattr(self.options, role)
        name = self.find(chosen) if chosen else self._loss_column(role)
        if name is None:
            if chosen:
                known = map(printable, self.loss_candidates())
                raise unknown_name(f"node attribute for {role}", chosen, known)
            return 1.0
        if not self.draft.ours and name not in self.draft.reading.loss_columns:
            self.draft.reading.loss_columns.append(name)
        values = self.numbers(name)
        gaps = np.isnan(values)
        if gaps.any() and self.draft.ours and not chosen:
            cells = self.draft.columns[name]
            gaps &= np.array([cell is None for cell in cells])
        elif gaps.any():
            self.note(
                f"{quoted(name)} is missing for {counted(int(gaps.sum()), 'node')}, such as "
                f"{quoted(self.draft.ids[int(gaps.argmax())])}; the loss there is 1"
            )
        return np.where(gaps, 1.0, values)

    def states(self) -> np.ndarray:
        states = self._lettered_states()
        for role, flag in STATE_FLAGS.items():
            if name := self.find(role):
                states[self._ticked(name)] |= flag
        for position in np.flatnonzero(states > DEFENDED)[:1]:
            raise InputError(f"{self._node(position)} cannot be both defended and a source")
        return states

    def labels(self) -> list[str] | None:
        name = self.find("label") if self.draft.ours else self.find("label", "name", "title")
        if name is None:
            return None
        cells = self.draft.columns[name]
        labels = ["" if cell is None else str(cell) for cell in cells]
        if UncalculatedFormula in set(map(type, cells)):
            self.note(f"{quoted(name)} holds formulas without stored values, and was left out")
            return None
        repeats_ids = all(a == str(b) for a, b in zip(labels, self.draft.ids, strict=True))
        return None if repeats_ids and not self.draft.ours else labels

    def _spelling_of(self, name: str) -> str | None:
        return name if name in self.draft.columns else self._by_simple_name.get(simple_name(name))

    def _with_units(self, name: str) -> list[str]:
        columns = () if self.draft.ours else self.draft.columns
        return [column for column in columns if name_without_unit(column) == simple_name(name)]

    def _loss_column(self, role: str) -> str | None:
        element = role.removesuffix("_loss")
        if name := self._spelling_of(role):
            return name
        own = self._with_units(role)
        if not own and not self.draft.ours and (name := self._spelling_of(f"loss ({element})")):
            return name
        if not own and (name := self._spelling_of("loss")):
            return name
        shared = [name for name in self._with_units("loss") if not _NAMES_ELEMENT.search(name)]
        found = own or shared
        if len(found) > 1:
            raise InputError(
                f"{quoted(found[0])} and {quoted(found[1])} may each be the {element} loss; set "
                f"the option {role}"
            )
        near = [name for name in self.draft.columns if simple_name(role) in simple_name(name)]
        if near and not own and not self.draft.ours:
            self.note(f"{quoted(near[0])} was not taken for {role}; to take it, set that option")
        return next(iter(found), None)

    def _sound_cells(self, name: str) -> list[Any]:
        cells = self.draft.columns[name]
        for position, cell in enumerate(cells):
            if cell is not None and is_broken(cell):
                raise broken_cell(f"{self._node(position)}: {printable(name)}", cell)
        return cells

    def _lettered_states(self) -> np.ndarray:
        states = np.zeros(len(self.draft.ids), np.uint8)
        name = self.find("start_state", "initial_state", "state")
        if name is None:
            return states
        cells = self._sound_cells(name)
        texts = {position: str(cell) for position, cell in enumerate(cells) if not is_gap(cell)}
        codes = {text: _STATE_WORDS.get(simple_name(text)) for text in set(texts.values())}
        strange = [position for position, text in texts.items() if codes[text] is None]
        letters = ", ".join(STATE_LETTERS)
        if not strange:
            states[list(texts)] = np.array([codes[text] for text in texts.values()], np.uint8)
        elif self.draft.ours or len(strange) * 2 <= len(texts):
            fault = f"state must be one of {letters}, not {quoted(cells[strange[0]])}"
            raise InputError(f"{self._node(strange[0])}: {fault}")
        else:  # such as the states of a country
            self.note(
                f"{quoted(name)} holds values such as {quoted(cells[strange[0]])}, not the start "
                f"states {letters}, and was left out"
            )
        return states

    def _ticked(self, name: str) -> list[int]:
        words = [str(cell).strip().lower() for cell in self._sound_cells(name)]
        for position, word in enumerate(words):
            if yes_or_no(word) is None and not is_gap(word):
                self.note(
                    f"{quoted(name)} is {quoted(word)} at {self._node(position)}, not yes or no, "
                    "so that attribute was left out"
                )
                return []
        return [position for position, word in enumerate(words) if yes_or_no(word)]

    def _node(self, position: Any) -> str:
        return f"node {quoted(self.draft.ids[position])}"


def _could_be_losses(cells: list[Any]) -> bool:
    if set(map(type, cells)) <= {int, float}:
        return min(cells, default=-1) >= 0
    found = False
    for cell in cells:
        if not is_gap(cell):
            if not is_number(cell) or str(cell).lstrip().startswith("-"):
                return False
            found = True
    return found
