"""One claim at one instance: does it hold, fail, or stay open?"""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from flint import fmpq

from analytic.evidence.explanation import explain
from analytic.evidence.problem import Instance, IsProvable, Problem, as_term, closed
from analytic.evidence.solvers import call_solver
from analytic.exact.balls import working_precision
from analytic.formulas.terms import ASYMPTOTICS, EXTREMES, LIMITS, RANGES, Term, node, substitute
from analytic.numeric.arithmetic import OutOfReach, OutOfTime, TooLarge, Undefined, Unknown
from analytic.numeric.evaluator import MAX_WORK, Evaluator, Values
from analytic.numeric.forms import Curve, Table, identity, mentions
from analytic.numeric.truth import Truth, fold

_EXPENSIVE = {"oracle", "integral", "inf", "solution", *LIMITS, *ASYMPTOTICS, *EXTREMES}
_MOST_KEPT = 400

HELD = ("held", "tied", "likely")
SETTLED = ("held", "tied", "failed", "excluded", "undefined", "large", "late")


@dataclass(frozen=True)
class Result:
    """`kind` is one of these. `met` says that the hypotheses hold rigorously.

    | held, tied | true, or true if two balls that tie are equal |
    | failed, undefined | false, or without a value; the hypotheses are met |
    | close | false if two balls that tie are equal |
    | likely, doubtful | true, or not, under a hypothesis that passed on samples only |
    | unsure | a hypothesis holds only if two balls that tie are equal |
    | excluded | a hypothesis is false |
    | open, large, late | out of reach, not worth its cost, or out of time |
    """

    kind: str
    detail: str = ""
    witnesses: Mapping[str, str] = field(default_factory=dict)
    met: bool = False


class Assistant:
    """Puts questions to the prover until a deadline, and remembers the answers."""

    def __init__(self, is_provable: IsProvable, deadline: float) -> None:
        self._is_provable, self._deadline = is_provable, deadline
        self._answers: dict[Term, bool] = {}

    def proves(self, statement: Term) -> bool:
        if statement not in self._answers:
            seconds = (self._deadline - time.monotonic()) / 2
            foreign = statement.free or mentions(statement, {"oracle", "held", "provided"})
            askable = seconds > 0.1 and not foreign
            self._answers[statement] = askable and self._is_provable(statement, seconds)
        return self._answers[statement]

    def holds(self, statement: Term) -> bool | None:
        return False if self.proves(node("not", statement)) else self.proves(statement) or None


class _Recall:
    """Hypotheses with a range in them are slow, and instances often share their values."""

    def __init__(self, conditions: Sequence[Term]) -> None:
        self._slow = {condition for condition in conditions if mentions(condition, RANGES)}
        self._certain: dict[object, Truth] = {}

    def truth(self, condition: Term, instance: Instance, evaluator: Evaluator, at: Values) -> Truth:
        # A tie is judged by every number that the evaluator has seen, so then it must see all.
        if condition not in self._slow or evaluator.can_tie:
            return evaluator.truth(condition, at)
        values = [instance[name] for name in condition.free]
        if any(type(value) is Term and value.free for value in values):
            return evaluator.truth(condition, at)
        if (truth := self._certain.get(key := (condition, *map(identity, values)))) is None:
            truth = evaluator.truth(condition, at)
            if abs(truth) == Truth.TRUE:
                self._certain[key] = truth
        return truth


class Trial:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.work, self.deadline = problem, 0, math.inf
        self.most_work = MAX_WORK
        self.known: set[Term] = set()
        """Equations without variables that hold by construction."""
        self.is_cheap = _EXPENSIVE.isdisjoint(problem.operators)
        self._oracles = {name: partial(call_solver, name, w) for name, w in problem.words.items()}
        self._kept: dict[object, Any] = {}
        self.ties_in_a_row = 0
        self._recall = _Recall(problem.conditions)

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def compute(
        self, instance: Instance, bits: int, read: Callable[[Evaluator, Values], Any], **how: Any
    ) -> Any:
        if len(self._kept) > _MOST_KEPT:
            self._kept.clear()
        with working_precision(bits):
            evaluator = Evaluator(
                self._oracles, deadline=self.deadline, kept=self._kept, known=self.known, **how
            )
            try:
                at: Values = {}
                for formulas in (False, True):
                    for name, value in instance.items():
                        if (type(value) is Term) == formulas:
                            at[name] = _runtime(evaluator, value, at)
                return read(evaluator, at)
            finally:
                self.work += min(evaluator.work, 50_000) + 20
                evaluator.memo.clear()  # Its sequences refer back to the evaluator.

    def value(self, term: Term, instance: Instance, bits: int, most_work: int = MAX_WORK) -> Any:
        """None if there is none, or it is out of reach."""
        try:
            return self.compute(
                instance, bits, lambda e, at: e.value(term, at), most_work=most_work
            )
        except (Undefined, Unknown):
            return None

    def values(self, term: Term, name: str, points: Sequence[fmpq]) -> list[Any]:
        def read(evaluator: Evaluator, at: Values, point: fmpq) -> Any:
            evaluator.work += 4
            try:
                return evaluator.value(term, {name: point})
            except (Undefined, Unknown):
                return None

        found: list[Any] = self.compute({}, 128, lambda e, at: [read(e, at, x) for x in points])
        return found

    def run(
        self, instance: Instance, *, thorough: bool = False, prover: Assistant | None = None
    ) -> Result:
        """A quick look, and a thorough one where that settles nothing."""
        if not thorough:
            result = self._at_rising_precision(instance, thorough=False)
            if result.kind in (*SETTLED, "likely"):
                return result
        return self._at_rising_precision(instance, thorough=True, prover=prover)

    def _at_rising_precision(
        self, instance: Instance, *, thorough: bool, prover: Assistant | None = None
    ) -> Result:
        conditions, statement = self.problem.conditions, self.problem.statement
        if any(isinstance(value, Term) for value in instance.values()):
            # So that a hypothesis y = exp(x) has the very same term on both sides.
            conditions = [
                closed(c, instance) if thorough or c.op == "eq" else c for c in conditions
            ]
            statement = closed(statement, instance) if thorough else statement
        ladder = [128, 512, 4096, 32768] if self.is_cheap else [128, 512, 1024]
        if self.ties_in_a_row >= 2:
            # The two sides seem equal, and then the highest precision only costs time.
            ladder = ladder[1:3]
        result = Result("open")
        for bits in ladder:
            judge = _Judge(
                instance, conditions, statement, prover if bits > 128 else None, self._recall
            )
            try:
                result = self.compute(
                    instance,
                    bits,
                    judge,
                    thorough=thorough,
                    prover=prover,
                    most_work=self.most_work,
                )
            except OutOfTime:
                return Result("late", met=judge.met)
            except OutOfReach as error:
                if isinstance(error, TooLarge) and self.most_work < MAX_WORK:
                    return Result("large", met=judge.met)
                result = Result("open", str(error), met=judge.met)
                if judge.prover or not prover:
                    break
            except Unknown as error:
                result = Result("open", str(error), met=judge.met)
            except Undefined:
                return Result("excluded")
            if result.kind not in ("open", "unsure") or (not thorough and judge.hangs_on_a_tie):
                break
        if result.kind in ("held", "tied"):
            self.ties_in_a_row = (self.ties_in_a_row + 1) * (result.kind == "tied")
        return result


def _runtime(evaluator: Evaluator, value: Any, at: Values) -> Any:
    if type(value) is fmpq:
        return evaluator.notice(int(value.p) if value.q == 1 else value)
    if isinstance(value, Table):
        return Table(tuple(_runtime(evaluator, entry, at) for entry in value.entries), value.start)
    if isinstance(value, Term) and value.free:
        return evaluator.notice(evaluator.value(value, at))
    if isinstance(value, Term):
        return evaluator.notice(evaluator.keep(value, lambda: evaluator.value(value, {})))
    return value if isinstance(value, Curve) else evaluator.notice(value)


class _Judge:
    def __init__(
        self,
        instance: Instance,
        conditions: Sequence[Term],
        statement: Term,
        prover: Assistant | None,
        recall: _Recall,
    ) -> None:
        self._recall = recall
        self._instance, self._conditions, self._statement = instance, conditions, statement
        self.prover, self.met, self.hangs_on_a_tie = prover, False, False

    def _is_proved(self, term: Term) -> bool:
        values = {name: as_term(self._instance[name]) for name in term.free} if self.prover else {}
        terms = {name: value for name, value in values.items() if value is not None}
        if not self.prover or len(terms) < len(values):
            return False
        return self.prover.proves(substitute(term, terms))

    def _condition(self, condition: Term, evaluator: Evaluator, at: Values) -> Truth:
        try:
            truth = self._recall.truth(condition, self._instance, evaluator, at)
        except OutOfTime:
            raise
        except Unknown:
            if self._is_proved(condition):
                return Truth.TRUE
            raise
        if Truth.FALSE_IF_TIED < truth < Truth.TRUE and self._is_proved(condition):
            return Truth.TRUE
        self.hangs_on_a_tie |= truth in (Truth.TRUE_IF_TIED, Truth.UNKNOWN)
        return truth

    def __call__(self, evaluator: Evaluator, at: Values) -> Result:
        met = fold(True, (self._condition(part, evaluator, at) for part in self._conditions))
        self.met = met is Truth.TRUE
        if met < Truth.UNKNOWN:
            return Result("excluded")
        if met is Truth.UNKNOWN:
            return Result("open", "a hypothesis is too close to call")
        if self.hangs_on_a_tie:
            return Result("unsure", "a hypothesis holds only if two numbers that tie are equal")
        try:
            truth = evaluator.truth(self._statement, at)
        except Undefined as error:
            return Result("undefined" if self.met else "doubtful", str(error), met=self.met)
        except OutOfTime:
            raise
        except Unknown:
            if self.met and self._is_proved(node("not", self._statement)):
                return Result("failed", "its negation was proved there", met=True)
            raise
        if truth > Truth.UNKNOWN:
            kind = "likely" if not self.met else "tied" if truth is Truth.TRUE_IF_TIED else "held"
            return Result(kind, "sampled" * (truth is Truth.TRUE_ON_SAMPLES), met=self.met)
        if truth is Truth.UNKNOWN:
            return Result("open", "the balls of the two sides overlap", met=self.met)
        if not self.met:
            return Result("doubtful", "it fails, but a hypothesis passed on samples only")
        if truth is Truth.FALSE:
            return Result("failed", *explain(self._statement, evaluator, at), met=True)
        return self._if_tied() if truth is Truth.FALSE_IF_TIED else self._if_sampled()

    def _if_tied(self) -> Result:
        """Balls cannot show two numbers equal, but a proof can."""
        statement = self._statement
        strict = statement.op in ("lt", "gt", "ne")
        if self._is_proved(node("eq", *statement.args) if strict else node("not", statement)):
            return Result("failed", "the two sides are exactly equal", met=True)
        detail = "two numbers agree to 90 digits, and it fails if they are equal"
        return Result("close", detail, met=True)

    def _if_sampled(self) -> Result:
        if self._is_proved(node("not", self._statement)):
            return Result("failed", "its negation was proved there", met=True)
        return Result("close", "it holds only if a value exists that no sample found", met=True)
