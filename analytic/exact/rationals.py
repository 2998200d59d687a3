"""Reading numbers exactly, and writing them at any length."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from analytic.errors import InputError, LimitError, shorten

MAX_INPUT_DIGITS = 20_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_POWER = re.compile(r"(\d+)(?:\^|\*\*)([+-]?\d+)", re.ASCII)


def to_rational(value: object, name: str) -> fmpq:
    """`value` exactly. A float means its shortest decimal, so 0.1 is 1/10."""
    if type(value) is int or isinstance(value, fmpq | fmpz):
        return fmpq(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    binary = getattr(value, "_mpf_", None)
    if binary is not None and type(value).__module__.startswith(("mpmath", "analytic")):
        sign, mantissa, exponent, _ = binary
        if (mantissa or not exponent) and abs(exponent) < 4 * MAX_INPUT_DIGITS:
            return (-1) ** sign * fmpq(int(mantissa)) * fmpq(2) ** int(exponent)
    if isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        return _read(str(value), name)
    raise InputError(
        f"{name} = {shorten(repr(value))} is not a rational number: write it like 0.31 or '31/100'"
    )


def _read(text: str, name: str) -> fmpq:
    if len(text) > MAX_INPUT_DIGITS:
        raise _too_long(text, name)
    body = text.strip().replace("−", "-")
    parts = [_read_part(part.strip(), name) for part in body.removesuffix("%").split("/")]
    if len(parts) > 2 or any(part is None for part in parts):
        remedy = "write it like 0.31, 31/100, 31% or 3.1e-1"
        if "," in body:
            remedy = "use a decimal point and no commas, as in 0.31"
        raise InputError(f"{name} = '{shorten(text)}' is not a number: {remedy}")
    numerator, denominator = fmpq(parts[0]), fmpq(parts[1] if len(parts) == 2 else 1)
    if denominator == 0:
        raise InputError(f"{name} = '{shorten(text)}' divides by zero: use another denominator")
    return numerator / denominator / (100 if body.endswith("%") else 1)


def _read_part(text: str, name: str) -> fmpq | None:
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, power = match.groups(default="")
        exponent = fmpz(power.lstrip("+") or "0") - len(decimals)
        if abs(exponent) > MAX_INPUT_DIGITS:
            raise _too_long(text, name)
        return (-1 if sign == "-" else 1) * fmpz(whole + decimals) * fmpq(10) ** int(exponent)
    if (match := _POWER.fullmatch(text)) and fmpz(match[1]) != 0:
        base, exponent = fmpz(match[1]), fmpz(match[2].lstrip("+"))
        if abs(exponent) * base.bit_length() > 4 * MAX_INPUT_DIGITS:
            raise _too_long(text, name)
        return fmpq(base) ** int(exponent)
    return None


def _too_long(text: str, name: str) -> LimitError:
    return LimitError(
        f"{name} = '{shorten(text)}' is past the limit of {MAX_INPUT_DIGITS} digits: "
        "use a shorter number"
    )


def to_whole(value: object, name: str, least: int) -> int:
    number = to_rational(value, name)
    if number.q != 1 or number < least:
        raise InputError(
            f"{name} = {brief(number)} is out of range: give a whole number of at least {least}"
        )
    return int(number.p)


class _LowestTerms(NamedTuple):
    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def to_fraction(value: fmpq) -> Fraction:
    # Fraction copies a Rational as it is, which spares Python's quadratic gcd.
    reduced: Any = _LowestTerms(int(value.p), int(value.q))
    return Fraction(reduced)


def exact_text(value: fmpq) -> str:
    """A decimal where one is exact and not much longer than p/q, and p/q otherwise."""
    fraction = str(value)
    if value.q == 1:
        return fraction
    scaled = abs(value) * fmpz(10) ** (len(fraction) + 2)
    if scaled.q != 1:
        return fraction
    places = len(fraction) + 2
    digits = str(scaled.p).zfill(places + 1)
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def brief(value: fmpq | int) -> str:
    """A number for a one-line message."""
    return shorten(exact_text(fmpq(value)))


def with_same_floors(value: fmpq, limit: int) -> tuple[int, int]:
    """The p/q with q <= limit for which floor(p x / q) = floor(value x) for all x <= limit."""
    closest = to_fraction(value).limit_denominator(limit)
    p, q = closest.numerator, closest.denominator
    if fmpq(p, q) <= value:
        return p, q
    # The left neighbour in the Farey sequence of this order.
    inverse = pow(p, -1, q)
    below = inverse + (limit - inverse) // q * q
    return (p * below - 1) // q, below
