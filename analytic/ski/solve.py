"""The one entry to every solver."""

from collections.abc import Iterable
from typing import overload

from analytic.errors import InputError
from analytic.exact.digits import to_digits
from analytic.exact.rationals import to_whole
from analytic.ski.continuous.optimum import MAX_DIGITS
from analytic.ski.continuous.solution import ContinuousSolution
from analytic.ski.discrete.solution import (
    CertifiedSolution,
    DiscreteSolution,
    ExactSolution,
    FloatSolution,
)
from analytic.ski.tails import to_tails


@overload
def solve(
    n: None = None,
    tails: Iterable[object] = (),
    *,
    digits: int | str | None = None,
    exact: bool = False,
    float: bool = False,
) -> ContinuousSolution: ...


@overload
def solve(
    n: int | str,
    tails: Iterable[object] = (),
    *,
    digits: int | str | None = None,
    exact: bool = False,
    float: bool = False,
) -> DiscreteSolution: ...


def solve(
    n: int | str | None = None,
    tails: Iterable[object] = (),
    *,
    digits: int | str | None = None,
    exact: bool = False,
    float: bool = False,
) -> ContinuousSolution | DiscreteSolution:
    """The optimal purchase distribution for n days, or in continuous time without n.

    Each tail is a pair (gamma, delta) or the text 'GAMMA:DELTA'. The solution's numbers are
    mpmath numbers with `digits` certified digits (20 by default), Fractions with `exact`, or
    doubles with `float`. Raises InfeasibleError if the tails cannot be met.

    >>> solve(n=5, tails=[(3, 0)], exact=True).ratio
    Fraction(375, 247)
    >>> solve(tails=[(2, "0.18")], digits=10).ratio
    1.690925420
    """
    if (digits is not None) + bool(exact) + bool(float) > 1:
        raise InputError("--digits, --exact and --float exclude each other: choose one")
    constraints = to_tails(tails)
    if n is None:
        if exact or float:
            mode = "--exact" if exact else "--float"
            raise InputError(f"{mode} serves the discrete problem only: give -n, or use --digits")
        return ContinuousSolution(constraints, to_digits(digits, MAX_DIGITS))
    days = to_whole(n, "n", 2)
    if exact:
        return ExactSolution(days, constraints)
    if float:
        return FloatSolution(days, constraints)
    return CertifiedSolution(days, constraints, to_digits(digits, MAX_DIGITS))
