"""What the models of a game share: booleans, clauses, budgets of firefighters and a loss."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ffp2core.solvers.cp_sat.objective import Objective

# Variable 0 is fixed to 1. As in CP-SAT, ~literal is the negation.
TRUE, FALSE = 0, ~0
_CLAUSES_BETWEEN_CHECKS = 2_000


class Relaxation(ABC):
    """A game that is no harder than the real one, so that its optimum is a lower bound."""

    loss_at_start: float
    """What the model takes as lost from the outset."""
    _lost: np.ndarray
    """The literals that cost `_losses` when true."""
    _losses: np.ndarray

    def __init__(self) -> None:
        from ortools.sat.python import cp_model

        self.model = cp_model.CpModel()
        self._count = 1

    def build(self, should_stop: Callable[[], bool]) -> bool:
        """Add the rules; false if it was stopped first."""
        proto: Any = self.model.proto
        proto.variables.add().domain.extend([1, 1])
        for first in range(1, self._count, _CLAUSES_BETWEEN_CHECKS):
            for _ in range(min(_CLAUSES_BETWEEN_CHECKS, self._count - first)):
                proto.variables.add().domain.extend([0, 1])
            if should_stop():
                return False
        add = proto.constraints.add
        for columns in self._clauses():
            clauses = np.stack(columns, axis=-1).reshape(-1, len(columns))
            clauses = clauses[(clauses != TRUE).all(axis=1)]
            for first in range(0, len(clauses), _CLAUSES_BETWEEN_CHECKS):
                for clause in clauses[first : first + _CLAUSES_BETWEEN_CHECKS].tolist():
                    add().bool_or.literals.extend(clause)
                if should_stop():
                    return False
        for literals, most in self._budgets():
            variables = literals[literals > 0].tolist()
            budget = add().linear
            budget.vars.extend(variables)
            budget.coeffs.extend([1] * len(variables))
            budget.domain.extend([0, most])
        return True

    def minimise(self, to_beat: float) -> Objective:
        """Seek the least loss below `to_beat`; both leave out `loss_at_start`."""
        open_ = self._lost > 0
        objective = Objective(self._losses[open_], to_beat)
        goal: Any = self.model.proto.objective
        goal.vars.extend(self._lost[open_].tolist())
        goal.coeffs.extend(objective.weights.tolist())
        goal.domain.extend([0, objective.cutoff - 1])
        return objective

    @abstractmethod
    def defenders(self, values: np.ndarray) -> np.ndarray:
        """The nodes that a solution defends, the most urgent first."""

    @abstractmethod
    def _clauses(self) -> Iterator[tuple[np.ndarray, ...]]:
        """Arrays of one shape, each with one literal of every clause."""

    @abstractmethod
    def _budgets(self) -> Iterator[tuple[np.ndarray, int]]:
        """Literals, and how many of them may be true."""

    def _variables(self, possible: np.ndarray, certain: np.ndarray | bool) -> np.ndarray:
        literals = np.where(possible & certain, TRUE, FALSE)
        open_ = possible & (literals == FALSE)
        literals[open_] = self._count + np.arange(np.count_nonzero(open_))
        self._count += int(open_.sum())
        return literals
