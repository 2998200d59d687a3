"""Evaluates a term at one instance, in exact or ball arithmetic."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol, TypeVar, cast

from flint import arb, ctx, fmpq

from analytic.exact.balls import Value, magnitude, working_precision
from analytic.formulas.terms import HOLDS_FOR, INFINITIES, Term, number, substitute
from analytic.kernel.functions import TABLE
from analytic.numeric import arithmetic
from analytic.numeric.arithmetic import (
    OPERATIONS,
    Infinite,
    OutOfReach,
    OutOfTime,
    TooLarge,
    Undefined,
    Unknown,
    is_exact,
    whole,
)
from analytic.numeric.compiler import Values, as_number, as_statement
from analytic.numeric.forms import ARGUMENT, Curve, Table, frozen, table_text
from analytic.numeric.truth import Truth, certain

__all__ = ["Evaluator", "Oracle", "Prover", "Truth", "Values", "enclose"]

TIE_BITS = 300
"""Two sides tie if they agree this far below the square of the smallest number in play, or of
the reciprocal of the largest."""
MAX_WORK = 1_000_000

Found = TypeVar("Found")
Oracle = Callable[["Evaluator", list[Any]], Any]


class Prover(Protocol):
    """Answers about statements without variables. Each answer is proved, and None is no answer."""

    def holds(self, statement: Term) -> bool | None: ...


class Evaluator:
    """Works at flint's current precision.

    `oracles` are the solvers behind defined words. `thorough` buys rigour with time: it settles
    ties by algebra and real quantifiers by pieces. `prover` is asked about what is out of reach.
    `kept` holds results that depend on no instance, and `known` equations that are true.
    """

    def __init__(
        self,
        oracles: Mapping[str, Oracle] | None = None,
        *,
        thorough: bool = False,
        prover: Prover | None = None,
        deadline: float = math.inf,
        most_work: float = MAX_WORK,
        kept: dict[object, Any] | None = None,
        known: set[Term] | frozenset[Term] = frozenset(),
    ) -> None:
        self.oracles, self.thorough, self.prover = oracles or {}, thorough, prover
        self.deadline, self.most_work, self._known = deadline, most_work, known
        self.memo: dict[object, Any] = {}
        self._kept = {} if kept is None else kept
        self._smallest = 0
        self.can_tie = ctx.prec > TIE_BITS
        self.work = self.depth = 0

    def spend(self, work: int) -> None:
        if self.work + work > self.most_work:
            self.work += min(work, 300)
            raise TooLarge("the instance is too large to evaluate")
        self.work += work
        if time.monotonic() > self.deadline:
            raise OutOfTime("the time limit passed")

    def notice(self, value: Value) -> Value:
        """A difference could be as small as any number that went into it, or its reciprocal."""
        if not self.can_tie:
            return value
        if type(value) is int:
            self._smallest = min(self._smallest, -value.bit_length())
        elif value > 0 or value < 0:
            self._smallest = min(self._smallest, -abs(magnitude(arb(value))))
        return value

    @contextmanager
    def unnoticed(self) -> Iterator[None]:
        """For an iteration, whose small residuals are no part of the formula."""
        smallest = self._smallest
        try:
            yield
        finally:
            self._smallest = smallest

    def remember(self, key: object, compute: Callable[[], Found]) -> Found:
        if key not in self.memo:
            self.memo[key] = compute()
        return cast(Found, self.memo[key])

    def keep(self, key: object, compute: Callable[[], Any]) -> Any:
        if (key := (key, ctx.prec)) not in self._kept:
            self._kept[key] = compute()
        return self._kept[key]

    def value(self, term: Term, at: Values) -> Any:
        return as_number(term)(self, at)

    def truth(self, term: Term, at: Values) -> Truth:
        return as_statement(term)(self, at)

    def reader(self, term: Term) -> Callable[[Values], Any]:
        return partial(as_number(term), self)

    def shared_value(self, term: Term, at: Values) -> Value:
        """The same as `value`, but quick where parts recur many times, as in a high derivative."""
        done: dict[Term, Value] = {}

        def visit(part: Term) -> Value:
            if part not in done:
                self.spend(1)
                if part.op == "provided":
                    self.require(part.args[0], at)
                    done[part] = visit(part.args[1])
                elif part.free and (part.op in OPERATIONS or part.op in TABLE):
                    done[part] = self.apply(part.op, [visit(arg) for arg in part.args])
                else:
                    done[part] = self.value(part, at)
            return done[part]

        return visit(term)

    def require(self, condition: Term, at: Values) -> None:
        if not certain(self.truth(condition, at)):
            raise OutOfReach("a formula is not smooth, or not known, at a point")

    def apply(self, op: str, args: list[Value]) -> Value:
        """An operation of arithmetic, or any function of the table."""
        if op in OPERATIONS:
            return OPERATIONS[op](*args)
        function, at = TABLE[op], dict(zip("ab", args, strict=False))
        if function.domain and not certain(self.truth(table_text(function.domain), at)):
            domain = function.domain
            raise Undefined(
                f"{op}(a) has no real value unless {domain}".replace("W-1(a", "W(a, -1")
            )
        if is_exact(args[0]) and (result := function.values.get(str(fmpq(args[0])))) is not None:
            return self.value(table_text(result), {})
        ball = arithmetic.finite(function.enclose(*map(arb, args)))
        return 0 if ball.is_zero() else ball

    def call(self, function: Any, argument: Value) -> Value:
        """A sequence or a real function at a number."""
        if type(function) is Table:
            place = whole(argument, "an index") - function.start
            return function.entries[place] if 0 <= place < len(function.entries) else 0
        if type(function) is Curve:
            return self.value(function.formula, {ARGUMENT: argument})
        return function(argument)

    def indices(self, quantifier: Term, at: Values) -> range:
        low, high = (self.value(bound, at) for bound in quantifier.args[:2])
        first, last = -arithmetic.floor(-low), arithmetic.floor(high)
        self.spend(max(0, last - first + 1))
        return range(first, last + 1)

    def extended(self, side: Term, at: Values) -> tuple[int, Value]:
        """A side of a comparison, as the direction in which it is infinite and its value."""
        if side in INFINITIES:
            return INFINITIES[side], 0
        try:
            return 0, self.value(side, at)
        except Infinite as error:
            if error.source is not side:
                raise
            return error.direction, 0

    def too_close(self, relation: Term, difference: arb, at: Values) -> Truth:
        """A comparison that balls do not settle."""
        equal = Truth.TRUE if 0 in HOLDS_FOR[relation.op] else Truth.FALSE
        if difference.is_zero() or relation.args[0] is relation.args[1]:
            return equal
        if self._known and Term("eq", relation.args) in self._known:
            return equal
        if self.thorough and difference.rad() < 2**-40 and self._cancels(relation, at):
            return equal
        narrow = difference.is_finite() and magnitude(difference) < 2 * self._smallest - TIE_BITS
        if narrow and self.can_tie:
            return Truth.TRUE_IF_TIED if equal is Truth.TRUE else Truth.FALSE_IF_TIED
        return Truth.UNKNOWN

    def _cancels(self, relation: Term, at: Values) -> bool:
        from analytic.numeric.constants import are_equal, exactly

        try:
            return are_equal(*(exactly(self, side) for side in frozen(relation, at).args))
        except OutOfTime:
            raise
        except (Undefined, Unknown):
            return False

    def ask_prover(self, term: Term, at: Values) -> bool | None:
        """Whether a statement holds, if there is a prover and its inputs are rational."""
        if self.prover is None or not all(isinstance(at[name], int | fmpq) for name in term.free):
            return None
        return self.prover.holds(substitute(term, {name: number(at[name]) for name in term.free}))


def enclose(term: Term, bits: int, at: Values | None = None) -> Value:
    """The value of a formula that needs no solver. Raises Undefined or Unknown."""
    with working_precision(bits):
        value = Evaluator(thorough=True).value(term, at or {})
    return fmpq(value) if is_exact(value) else value
