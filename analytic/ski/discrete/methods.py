"""Which solver serves which request, and the limits of each."""

from analytic.errors import LimitError
from analytic.exact.balls import Value
from analytic.exact.rationals import brief
from analytic.ski.discrete.bracketed import BracketedOptimum
from analytic.ski.discrete.geometric import GeometricOptimum
from analytic.ski.discrete.problem import Optimum, Problem
from analytic.ski.discrete.rational import RationalOptimum

MAX_N = 10**1000
MAX_EXACT_N = 20_000
MAX_FLOAT_N = 10**8
MAX_SWEPT_N = 2_000_000
MAX_SWEPT_DIGITS = 2 * 10**8
"""For n times the digits, since every day's number is kept."""

_EXACT_IS_CHEAP = 200
_EXACT_IS_AFFORDABLE = 3000


def _all_whole(problem: Problem) -> bool:
    return all(tail.gamma.q == 1 for tail in problem.tails)


def _remedy(problem: Problem) -> str:
    if _all_whole(problem) or problem.n <= MAX_SWEPT_N:
        return "use --digits"
    if problem.n <= MAX_FLOAT_N:
        return "use --float"
    return "leave out -n for the continuous limit"


def check_size(problem: Problem, limit: int, mode: str) -> None:
    if problem.n > limit:
        raise LimitError(
            f"n = {brief(problem.n)} is past the limit of {limit} for {mode}: {_remedy(problem)}"
        )


def check_digits(problem: Problem, digits: int) -> None:
    if problem.n > MAX_N:
        raise LimitError("n is past the limit of 10^1000: leave out -n for the continuous limit")
    if not _all_whole(problem):
        check_size(problem, MAX_SWEPT_N, "--digits with a gamma that is not whole")
        if problem.n * digits > MAX_SWEPT_DIGITS:
            raise LimitError(
                f"n times digits = {problem.n * digits} is past the limit of {MAX_SWEPT_DIGITS} "
                f"for a gamma that is not whole: use --digits {MAX_SWEPT_DIGITS // problem.n}"
            )


def enclosed_optimum(problem: Problem, bits: int, near: Value | None = None) -> Optimum:
    """The optimum to about 2^-bits or better. A coarser mu in `near` may shorten the search."""
    # High accuracy is mostly asked for by a number on a rounding boundary, which only
    # exact arithmetic settles.
    if problem.n <= (_EXACT_IS_AFFORDABLE if bits > 1024 else _EXACT_IS_CHEAP):
        return RationalOptimum(problem)
    if _all_whole(problem):
        return GeometricOptimum(problem, bits, near)
    return BracketedOptimum(problem, bits)


def check_listable(n: int, limit: int) -> None:
    if n > limit:
        raise LimitError(
            f"n = {brief(n)} is past the limit of {limit} for listing every day: ask for single "
            f"days with --at, or use --float up to n = {MAX_FLOAT_N}"
        )
