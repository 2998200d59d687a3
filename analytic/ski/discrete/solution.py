"""The solution for n days as callers see it, in exact, certified or floating-point numbers."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import groupby
from typing import Any

from analytic.exact.balls import Value
from analytic.exact.certified import Certified
from analytic.exact.rationals import to_fraction
from analytic.files import PathLike
from analytic.presentable import display_function
from analytic.ski.definitions import to_day
from analytic.ski.discrete import methods
from analytic.ski.discrete.problem import Optimum, Problem, alpha, risk
from analytic.ski.discrete.rational import RationalOptimum
from analytic.ski.solution import Number, Piece, Refinable, Solution
from analytic.ski.tails import Tail, binding_name, to_gamma

MAX_LISTED_N = 10**6
FLOAT_ERROR = 1e-12


class DiscreteSolution(Solution):
    n: int

    def __init__(self, n: int, tails: Sequence[Tail]) -> None:
        super().__init__(tails)
        self.n = n
        self._problem = Problem(n, tails)

    @property
    @abstractmethod
    def _optimum(self) -> Optimum: ...

    @abstractmethod
    def _number(self, what: str, read: Callable[[Optimum], Value]) -> Number: ...

    def _ratio(self) -> Number:
        return self._number("the ratio", lambda optimum: 1 + optimum.mu)

    @cached_property
    def pieces(self) -> list[Piece]:
        runs, tails = self._optimum.runs(), self._problem.tails
        return [Piece(r.start, r.end, binding_name(tails, r.binding), r.buys) for r in runs]

    @property
    def purchase_intervals(self) -> int:
        return sum(buys for buys, _ in groupby(piece.buys for piece in self.pieces))

    def f(self, t: object) -> Number:
        """The probability of buying on day t."""
        day = to_day(t, "t", self.n)
        return self._number("f(t)", lambda optimum: optimum.mass(day - 1, day))

    def cdf(self, t: object) -> Number:
        day = 0 if t in (0, "0") else to_day(t, "t", self.n)
        return self._number("F(t)", lambda optimum: optimum.mass(0, day))

    def alpha(self, x: object) -> Number:
        day = to_day(x, "x", self.n)
        return self._number("alpha(x)", lambda optimum: alpha(optimum, self.n, day))

    def risk(self, gamma: object, x: object) -> Number:
        threshold, day = to_gamma(gamma), to_day(x, "x", self.n)
        return self._number("the risk", lambda optimum: risk(optimum, self.n, threshold, day))

    @cached_property
    def distribution(self) -> Any:
        """f(1) to f(n): a list, or a numpy array in floating point."""
        methods.check_listable(self.n, MAX_LISTED_N)
        return [self.f(day) for day in range(1, self.n + 1)]

    def write_csv(self, path: PathLike) -> None:
        """Day, f, F, α and each tail's risk, one row a day."""
        display_function("spreadsheet", "write_csv")(self, path)


class ExactSolution(DiscreteSolution):
    def __init__(self, n: int, tails: Sequence[Tail]) -> None:
        super().__init__(n, tails)
        methods.check_size(self._problem, methods.MAX_EXACT_N, "--exact")
        self.ratio = self._ratio()

    @cached_property
    def _optimum(self) -> Optimum:
        return RationalOptimum(self._problem)

    def _number(self, what: str, read: Callable[[Optimum], Value]) -> Fraction:
        return to_fraction(read(self._optimum))


class CertifiedSolution(DiscreteSolution):
    def __init__(self, n: int, tails: Sequence[Tail], digits: int) -> None:
        super().__init__(n, tails)
        methods.check_digits(self._problem, digits)
        self._refinable = Refinable(partial(methods.enclosed_optimum, self._problem), tails, digits)
        self.ratio = self._ratio()

    @property
    def _optimum(self) -> Optimum:
        return self._refinable.current

    def _number(self, what: str, read: Callable[[Optimum], Value]) -> Certified:
        return self._refinable.number(what, read, self.n.bit_length())


class FloatSolution(DiscreteSolution):
    """The ratio is right to a relative FLOAT_ERROR, and f and F to an absolute one."""

    def __init__(self, n: int, tails: Sequence[Tail]) -> None:
        super().__init__(n, tails)
        methods.check_size(self._problem, methods.MAX_FLOAT_N, "--float")
        from analytic.ski.discrete.floating import FloatOptimum

        self._floats = FloatOptimum(self._problem)
        self.cumulative = self._floats.cdf
        """F(0) to F(n) as a numpy array."""
        self.ratio = self._ratio()

    @property
    def _optimum(self) -> Optimum:
        return self._floats

    def _number(self, what: str, read: Callable[[Optimum], Value]) -> float:
        return float(read(self._floats))

    @cached_property
    def distribution(self) -> Any:
        masses = self.cumulative[1:] - self.cumulative[:-1]
        return masses.clip(0, None, out=masses)
