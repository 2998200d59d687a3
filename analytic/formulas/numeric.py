"""A formula's value in mpmath, at a precision of its own."""

import operator
from collections.abc import Callable, Mapping
from typing import Any

import mpmath
from flint import fmpq

from analytic.exact.balls import Value, midpoint
from analytic.formulas.terms import Term, literal, number, substitute


def in_mpmath(term: Term, at: Mapping[str, Value], bits: int) -> fmpq:
    """The result as an exact rational. A ball among the values stands for its midpoint."""
    context = mpmath.mp.clone()
    context.prec = bits
    functions: dict[str, Callable[..., Any]] = {
        **{op: getattr(operator, op) for op in ("add", "sub", "mul", "neg", "pow")},
        **{op: getattr(context, op) for op in ("exp", "log", "sqrt", "floor", "ceil")},
        "div": operator.truediv,
        "e": lambda: +context.e,
        "W": context.lambertw,
        "W-1": lambda z: context.lambertw(z, -1),
    }

    def value(part: Term) -> Any:
        rounds = part.op in ("floor", "ceil")
        # Rounding a quotient first could carry it across a whole number.
        if (exact := literal(part.args[0] if rounds else part)) is not None:
            exact = fmpq(getattr(exact, part.op)()) if rounds else exact
            return context.mpf(int(exact.p)) / int(exact.q)
        return functions[part.op](*map(value, part.args))

    numbers = {n: number(v if isinstance(v, fmpq) else midpoint(v)) for n, v in at.items()}
    sign, mantissa, exponent, _ = context.re(value(substitute(term, numbers)))._mpf_
    return (-1) ** sign * int(mantissa) * fmpq(2) ** exponent
