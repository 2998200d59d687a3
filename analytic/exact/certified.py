"""The mpmath number that callers receive."""

from fractions import Fraction
from typing import Any

import mpmath
from flint import fmpq
from mpmath.libmp import from_man_exp

from analytic.exact.digits import GUARD_BITS, Rounded
from analytic.exact.rationals import to_fraction


class Certified(mpmath.mpf):  # type: ignore[misc]
    """An `mpmath.mpf` that prints its certified digits and keeps its enclosure.

    Arithmetic on it gives plain mpmath numbers at the caller's own precision.
    """

    _rounded: Rounded

    def __new__(cls, found: Rounded) -> "Certified":
        number = object.__new__(cls)
        middle = (found.lower + found.upper) / 2
        # Divided here, since mpmath is slow on the long fractions of narrow pieces.
        shift = 4 * len(found.text) + GUARD_BITS + middle.q.bit_length() - middle.p.bit_length()
        number._mpf_ = from_man_exp(int((middle * fmpq(2) ** shift).floor()), -shift)
        number._rounded = found
        return number

    @property
    def enclosure(self) -> tuple[Fraction, Fraction]:
        """Exact bounds between which the true value lies."""
        return to_fraction(self._rounded.lower), to_fraction(self._rounded.upper)

    def __repr__(self) -> str:
        return self._rounded.text

    __str__ = __repr__

    def __format__(self, spec: str) -> str:
        from decimal import Decimal

        return format(Decimal(self._rounded.text), spec) if spec else self._rounded.text

    def __reduce__(self) -> tuple[Any, ...]:
        return Certified, (self._rounded,)
