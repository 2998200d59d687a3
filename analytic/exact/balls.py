"""Arb balls at a precision that is ours alone."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from flint import arb, ctx, fmpq

from analytic.errors import LimitError

_LARGEST_EXPONENT = 10**7

Value: TypeAlias = arb | fmpq
"""A real number, known exactly or enclosed."""

# Flint's precision is one global, so threads take turns with it.
_turn = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    with _turn:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    if abs(exponent) > _LARGEST_EXPONENT:
        raise LimitError("a number is too large or too small to write out: use a moderate one")
    return mantissa * fmpq(2) ** int(exponent)


def endpoints(value: Value) -> tuple[fmpq, fmpq]:
    """Exact bounds on a finite value."""
    if isinstance(value, fmpq):
        return value, value
    middle, radius = midpoint(value), midpoint(value.rad())
    return middle - radius, middle + radius


def widened(value: Value, radius: Value) -> arb:
    """A ball that holds everything within `radius` of `value`."""
    return arb(value) + arb(0, 1) * radius


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def magnitude(ball: arb) -> int:
    """About log2 of the size of a finite ball; very negative for zero."""
    mantissa, exponent = ball.abs_upper().man_exp()
    return int(exponent) + int(mantissa.bit_length()) if mantissa else -(2**62)
