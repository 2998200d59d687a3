"""Correctly rounded decimals, printed only once an enclosure fixes them."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from flint import fmpq, fmpz

from analytic.errors import LimitError, PrecisionError
from analytic.exact.balls import Value, endpoints, working_precision
from analytic.exact.rationals import brief, to_whole

DEFAULT_DIGITS = 20
MAX_DIGITS = 100_000
GUARD_BITS = 64


class Rounded(NamedTuple):
    """Digits that every number from `lower` to `upper` rounds to."""

    text: str
    lower: fmpq
    upper: fmpq


def to_digits(value: object, limit: int = MAX_DIGITS) -> int:
    digits = to_whole(DEFAULT_DIGITS if value is None else value, "digits", 1)
    if digits > limit:
        raise LimitError(f"digits = {brief(digits)} is past the limit of {limit}: ask for fewer")
    return digits


def decimal(value: fmpq, digits: int) -> str:
    """`value` to `digits` significant digits, a tie going to the even one."""
    if value == 0:
        return "0"
    p, q = abs(value.p), value.q
    exponent = math.floor((p.bit_length() - q.bit_length() - 1) * math.log10(2)) - 1
    shift = digits - 1 - exponent
    p, q = (p * fmpz(10) ** shift, q) if shift >= 0 else (p, q * fmpz(10) ** -shift)
    overflow = fmpz(10) ** digits
    while p >= overflow * q:
        q, exponent = q * 10, exponent + 1
    whole, rest = divmod(p, q)
    if 2 * rest > q or (2 * rest == q and whole % 2):
        whole += 1
    if whole == overflow:
        whole, exponent = whole // 10, exponent + 1
    return ("-" if value < 0 else "") + _with_point(str(whole), exponent)


def _with_point(figures: str, exponent: int) -> str:
    if -6 <= exponent < 0:
        return "0." + "0" * (-exponent - 1) + figures
    if 0 <= exponent < len(figures):
        return f"{figures[: exponent + 1]}.{figures[exponent + 1 :]}".removesuffix(".")
    return f"{figures[0]}.{figures[1:]}".removesuffix(".") + f"e{exponent:+d}"


def rounded(value: Value, digits: int) -> Rounded | None:
    """The digits of `value`, or None while its enclosure leaves them open."""
    if not isinstance(value, fmpq) and not value.is_finite():
        return None
    lower, upper = endpoints(value)
    text = decimal(lower, digits)
    fixed = lower == upper or text == decimal(upper, digits)
    return Rounded(text, lower, upper) if fixed else None


def precisions(digits: int, input_bits: int = 0) -> Iterator[int]:
    """The accuracies to try, in bits. Long inputs can sit close to a tie, so they buy more."""
    bits = math.ceil((digits + 30) * math.log2(10)) + 2 * input_bits
    cap = max(4 * bits, 4096)
    while bits <= cap:
        yield bits
        bits *= 2


def certify(
    enclose: Callable[[int], Value], digits: int, what: str, input_bits: int = 0
) -> Rounded:
    """Call `enclose(bits)` with rising accuracy until it fixes `digits` digits."""
    for bits in precisions(digits, input_bits):
        with working_precision(bits + GUARD_BITS):
            if found := rounded(enclose(bits), digits):
                return found
    raise PrecisionError(
        f"{digits} digits of {what} are still open at the precision cap of {bits} bits: it may "
        "be zero or lie on a rounding boundary; ask for another number of digits"
    )
