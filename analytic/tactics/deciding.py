"""Hands a goal to Z3, with more and more instances of the facts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import z3
from flint import fmpq

from analytic.exact.rationals import to_rational
from analytic.formulas.terms import Term
from analytic.kernel.arithmetic import Open, arithmetic
from analytic.kernel.kinds import Refusal
from analytic.kernel.smt import METHODS
from analytic.kernel.theorem import Theorem
from analytic.tactics.grounding import Grounder
from analytic.tactics.scope import Scope

# Z3's own count of work. Unlike a clock, it gives the same answer on every run.
GLANCE, QUICK, THOROUGH = 40_000, 300_000, 3_000_000
_BY_COST = (("linear", False), ("real", True), ("linear", True), ("mixed", True))


def _groundings(scope: Scope, goal: Term) -> Iterator[list[Theorem]]:
    grounder = Grounder(scope, goal)
    yield list(grounder.facts.values())
    for widen in (grounder.unfold_goal, grounder.match_arguments):
        known = len(grounder.facts)
        widen()
        if len(grounder.facts) > known:
            yield list(grounder.facts.values())


class Decision:
    """Remembers the problems that Z3 left open, to come back to them with more effort."""

    def __init__(self, scope: Scope, goal: Term) -> None:
        self._scope, self._goal = scope, goal
        self._open: list[tuple[list[Theorem], str]] = []
        self._models: list[Open] = []
        self._asked: dict[tuple[int, str], float] = {}

    def attempt(self, effort: int, methods: Sequence[str] = METHODS) -> Theorem:
        return self._first(effort, [(method, True) for method in methods])

    def cheapest_first(self, effort: int) -> Theorem:
        """For a step that is likely true. Most are linear, and need no fact of the table."""
        return self._first(effort, _BY_COST)

    def _first(self, effort: int, ways: Sequence[tuple[str, bool]]) -> Theorem:
        for premises in _groundings(self._scope, self._goal):
            for method, with_table in ways:
                self._scope.spend(0)
                if (theorem := self._ask(premises, method, effort, with_table)) is not None:
                    return theorem
        raise Refusal("Z3 found no proof")

    def insist(self, effort: int) -> Theorem:
        problems = sorted(self._open, key=lambda pair: (len(pair[0]), METHODS.index(pair[1])))
        self._open = []
        for premises, method in problems:
            if (theorem := self._ask(premises, method, effort)) is not None:
                return theorem
        raise Refusal("Z3 found no proof")

    def suspects(self) -> list[dict[str, fmpq]]:
        """Where the goal fails, as far as Z3 was told."""
        return [_point(found.solver.model(), found.variables) for found in self._models]

    def _ask(
        self, premises: list[Theorem], method: str, effort: int, with_table: bool = True
    ) -> Theorem | None:
        scope, key = self._scope, (len(premises), method)
        if effort <= self._asked.get(key, 0):
            return None
        scope.search.spent += 2 + len(premises) / 10
        try:
            return arithmetic(self._goal, premises, method, effort, with_table=with_table)
        except Open as result:
            if result.table_applies and not with_table:
                return None
            self._asked[key] = effort
            if not result.has_model:
                self._open.append((premises, method))
                scope.search.spent += min(effort, QUICK) / 700
                return None
            self._asked[key] = math.inf
            if method != "linear" and scope.depth == 0:
                # The traceback would tie Z3's memory into a cycle.
                self._models.append(result.with_traceback(None))
        return None


def _point(model: Any, names: Mapping[str, str]) -> dict[str, fmpq]:
    symbols = {symbol.name(): symbol for symbol in model.decls()}
    point = {}
    for name in (name for name in names if names[name] in symbols):
        value = model[symbols[names[name]]]
        value = value.approx(60) if z3.is_algebraic_value(value) else value
        if z3.is_int_value(value) or z3.is_rational_value(value):
            text = value.as_string()
            point[name] = to_rational(text if len(text) < 2000 else 0, name)
    return point
