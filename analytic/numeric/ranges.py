"""Sums, products and extremes over a finite range of whole numbers."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from analytic.exact.balls import Value
from analytic.formulas.terms import Term
from analytic.numeric import arithmetic
from analytic.numeric.arithmetic import (
    OutOfTime,
    TooLarge,
    Undefined,
    Unknown,
    bounded,
    whole,
)
from analytic.numeric.forms import frozen, mentions

if TYPE_CHECKING:
    from analytic.numeric.compiler import Number
    from analytic.numeric.evaluator import Evaluator, Values

_LONG = 700
"""A range past this is worth an expansion."""


def over_range(term: Term, lowest: "Number", highest: "Number", read: "Number") -> "Number":
    """The term compiled, given its two ends and its body compiled."""
    op, name, body = term.op, term.data[0], term.args[2]
    others, join = tuple(body.free - {name}), _JOINS[op]

    def total(evaluator: "Evaluator", at: "Values") -> Value:
        low = whole(lowest(evaluator, at), "the end of a range")
        high = whole(highest(evaluator, at), "the end of a range")
        if high < low:
            if op in ("least", "greatest"):
                raise Undefined("it takes the extreme of an empty range")
            return int(op == "product")
        # The results so far are kept, since the same terms come again with another upper end.
        inputs = [at[other] for other in others]
        key = op, body, name, low, *[x if type(x) is int else (id(x),) for x in inputs]
        if not inputs:
            totals = evaluator.keep(key, list)
        else:  # The memo keeps the inputs alive, so an id is never reused.
            totals = evaluator.memo.setdefault(key, ([], inputs))[0]
        missing = high - low + 1 - len(totals)
        if missing > _LONG and (found := _expanded(evaluator, term, at, low, high)) is not None:
            _notice_term(evaluator, body, {**at, name: high})
            return evaluator.notice(found)
        if missing > 0:
            evaluator.spend(missing)
            inner = dict(at)
            for index in range(low + len(totals), high + 1):
                inner[name] = index
                value = read(evaluator, inner)
                totals.append(join(totals[-1], value) if totals else value)
                if not index % 256:
                    evaluator.spend(0)
        if not inputs:
            _notice_term(evaluator, body, {name: high})
        return evaluator.notice(totals[high - low]) if op == "product" else totals[high - low]

    return total


def _notice_term(evaluator: "Evaluator", body: Term, at: "Values") -> None:
    """A total that was kept or expanded has shown the evaluator no term. The last stands in."""
    if evaluator.can_tie:
        evaluator.notice(evaluator.value(body, at))


_JOINS: dict[str, Callable[[Value, Value], Value]] = {
    "sum": lambda a, b: a if type(b) is int and not b else bounded(a + b),
    "product": lambda a, b: bounded(arithmetic.multiply(a, b)),
    "least": arithmetic.minimum,
    "greatest": arithmetic.maximum,
}


def _expanded(
    evaluator: "Evaluator", term: Term, at: "Values", low: int, high: int
) -> Value | None:
    from analytic.numeric.tails import long_sum

    if term.op not in ("sum", "product") or mentions(term.args[2], {"apply", "oracle"}):
        return None
    name, body = term.data[0], frozen(term, at).args[2]
    try:
        if term.op == "sum":
            return long_sum(evaluator, name, body, low, high)
        return arithmetic.exp(long_sum(evaluator, name, Term("log", (body,)), low, high))
    except OutOfTime:
        raise
    except Unknown:
        if high - low > evaluator.most_work:
            raise TooLarge("a sum or product is too long") from None
    except Undefined:
        pass  # Its terms may have values up to `high`, and none after.
    return None
