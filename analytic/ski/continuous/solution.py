"""The continuous solution as callers see it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from flint import fmpq

from analytic.errors import InputError, PrecisionError
from analytic.exact.balls import Value, working_precision
from analytic.exact.certified import Certified
from analytic.exact.digits import GUARD_BITS, precisions, rounded
from analytic.exact.rationals import brief, to_fraction, to_rational
from analytic.ski.continuous.optimum import ContinuousOptimum
from analytic.ski.continuous.shape import Shape, purchase_intervals
from analytic.ski.solution import Piece, Refinable, Solution
from analytic.ski.tails import Tail, binding_name, to_gamma


@dataclass(frozen=True)
class ContinuousPiece(Piece):
    """The density at t is `density` * exp(`rate` * (t - `start`)); both are 0 in a gap."""

    width: Certified
    rate: Fraction
    density: Certified


class Atom(NamedTuple):
    time: Certified
    mass: Certified


class _Structure(NamedTuple):
    pieces: list[ContinuousPiece]
    atoms: list[Atom]
    purchase_intervals: int


def to_time(value: object, name: str, *, positive: bool = False) -> fmpq:
    time = to_rational(value, name)
    if not 0 <= time <= 1 or (positive and time == 0):
        least = "0 <" if positive else "0 <="
        raise InputError(f"{name} = {brief(time)} is out of range: give {least} {name} <= 1")
    return time


class ContinuousSolution(Solution):
    n: None = None

    def __init__(self, tails: Sequence[Tail], digits: int) -> None:
        super().__init__(tails)
        self._digits = digits
        self._refinable = Refinable(partial(ContinuousOptimum, tails), tails, digits)
        self.ratio: Certified = self._refinable.number("the ratio", lambda found: 1 + found.mu)

    def _at(self, what: str, t: fmpq, read: Callable[[ContinuousOptimum], Value]) -> Certified:
        return self._refinable.number(what, read, int(t.height_bits()) // 2)

    def density(self, t: object) -> Certified:
        """The density just after t, or just before t = 1. It leaves out the atoms."""
        time = to_time(t, "t")
        return self._at("f(t)", time, lambda optimum: optimum.density(time))

    def cdf(self, t: object) -> Certified:
        time = to_time(t, "t")
        return self._at("F(t)", time, lambda optimum: optimum.cdf(time))

    def alpha(self, x: object) -> Certified:
        time = to_time(x, "x", positive=True)
        return self._at("alpha(x)", time, lambda optimum: optimum.alpha(time))

    def risk(self, gamma: object, x: object) -> Certified:
        threshold, time = to_gamma(gamma), to_time(x, "x", positive=True)
        return self._at("the risk", time, lambda optimum: optimum.risk(threshold, time))

    @property
    def pieces(self) -> list[ContinuousPiece]:
        return self._structure.pieces

    @property
    def atoms(self) -> list[Atom]:
        """The times with a positive probability of their own."""
        return self._structure.atoms

    @property
    def purchase_intervals(self) -> int:
        return self._structure.purchase_intervals

    def piecewise(self, t: Any = None) -> Any:
        """The density as a sympy Piecewise in t, with constants at the solution's digits."""
        import sympy

        t = sympy.Symbol("t", real=True) if t is None else t
        branches = [(sympy.S.Zero, t < 0)]
        for piece in self.pieces:
            start, end = (_as_sympy(time, self._digits) for time in (piece.start, piece.end))
            exponent = sympy.Mul(sympy.Rational(piece.rate), t - start, evaluate=False)
            growth = sympy.exp(exponent, evaluate=False)
            value = sympy.Float(str(piece.density), self._digits) * growth if piece.buys else 0
            branches.append((value, t <= 1 if piece is self.pieces[-1] else t < end))
        return sympy.Piecewise(*branches, (0, True), evaluate=False)

    @cached_property
    def _structure(self) -> _Structure:
        # A piece next to the fastest one can hold as little as one over that rate of the mass.
        fastest = max(segment.rate for segment in self._refinable.current.sweep.segments)
        depth = int(fastest.floor().bit_length())
        for bits in precisions(self._digits, self._refinable.input_bits):
            with working_precision(bits + depth + self._refinable.input_bits + 2 * GUARD_BITS):
                try:
                    return self._read_structure(self._refinable.at(bits + depth))
                except PrecisionError:
                    continue
        raise PrecisionError(
            f"{self._digits} digits of the pieces are still open at the precision cap: "
            "ask for another number of digits"
        )

    def _read_structure(self, optimum: ContinuousOptimum) -> _Structure:
        def number(value: Value) -> Certified:
            if found := rounded(value, self._digits):
                return Certified(found)
            raise PrecisionError

        shape = Shape(optimum)
        pieces = []
        for span in shape.spans:
            segment = optimum.sweep.segments[span.first]
            buys = segment.size is not None
            rate = segment.rate if buys else fmpq(0)
            density = (shape.cdf_at_start(span) - segment.level + optimum.mu) * rate
            pieces.append(
                ContinuousPiece(
                    number(shape.time(span.first)),
                    number(shape.time(span.after)),
                    binding_name(optimum.tails, segment.binding),
                    buys,
                    number(shape.width(span)),
                    to_fraction(rate),
                    number(density),
                )
            )
        atoms = [Atom(number(time), number(mass)) for time, mass in shape.atoms()]
        return _Structure(pieces, atoms, purchase_intervals(optimum.sweep, shape.spans))


def _as_sympy(time: Certified, digits: int) -> Any:
    import sympy

    lower, upper = time.enclosure
    if lower == upper:
        return sympy.Rational(lower)
    # The ends of a narrow piece would coincide at the solution's own digits.
    spread = upper - lower
    known = (spread.denominator.bit_length() - spread.numerator.bit_length()) * 3 // 10
    return sympy.Float(sympy.Rational(lower), max(digits, known - 30))
