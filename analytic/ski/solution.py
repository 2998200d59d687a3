"""What discrete and continuous solutions have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar

from analytic.exact.balls import Value
from analytic.exact.certified import Certified
from analytic.exact.digits import certify, precisions
from analytic.exact.rationals import to_fraction, to_rational
from analytic.presentable import Presentable, display_function
from analytic.ski.tails import Tail, input_bits

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Number: TypeAlias = Certified | Fraction | float


class _HasMu(Protocol):
    @property
    def mu(self) -> Value: ...


Enclosed = TypeVar("Enclosed", bound=_HasMu)


@dataclass(frozen=True)
class Piece:
    """Days `start` to `end`, or the times [start, end), on which one constraint binds."""

    start: Any
    end: Any
    binding: str
    buys: bool


class Refinable(Generic[Enclosed]):
    """An enclosed optimum that is solved again whenever a number needs more accuracy."""

    def __init__(
        self, build: Callable[[int, Value | None], Enclosed], tails: Sequence[Tail], digits: int
    ):
        self._build, self.input_bits, self._digits = build, input_bits(tails), digits
        self._best: tuple[int, Enclosed] | None = None

    def at(self, bits: int) -> Enclosed:
        if self._best is None or self._best[0] < bits:
            self._best = bits, self._build(bits, self._best[1].mu if self._best else None)
        return self._best[1]

    @property
    def current(self) -> Enclosed:
        return self.at(next(precisions(self._digits, self.input_bits)))

    def number(self, what: str, read: Callable[[Enclosed], Value], bits: int = 0) -> Certified:
        """`bits` is the length of any further input that `read` depends on."""
        hardness = max(self.input_bits, bits)
        return Certified(certify(lambda at: read(self.at(at)), self._digits, what, hardness))

    def __getstate__(self) -> dict[str, object]:
        # Arb balls cannot be pickled; they are computed again on demand.
        return {**vars(self), "_best": None}


class Solution(Presentable, ABC):
    """An optimal purchase distribution. `n` is None in continuous time."""

    n: int | None
    ratio: Number

    def __init__(self, tails: Sequence[Tail]) -> None:
        self._tails = tuple(tails)

    @property
    def tails(self) -> list[tuple[Fraction, Fraction]]:
        return [(to_fraction(gamma), to_fraction(delta)) for gamma, delta in self._tails]

    @property
    @abstractmethod
    def pieces(self) -> Sequence[Piece]: ...

    @property
    @abstractmethod
    def purchase_intervals(self) -> int:
        """How many separate stretches of days or time have a chance of purchase."""

    @abstractmethod
    def cdf(self, t: object) -> Number:
        """F(t): the probability of having bought by t."""

    @abstractmethod
    def alpha(self, x: object) -> Number:
        """α_f(x): the expected competitive ratio if skiing ends at x."""

    @abstractmethod
    def risk(self, gamma: object, x: object) -> Number:
        """The probability that the ratio exceeds gamma if skiing ends at x."""

    def plot(self) -> "Figure":
        """The distribution, α and the risks, as a matplotlib figure."""
        figure: Figure = display_function("plots", "solution_figure")(self)
        return figure

    def __repr__(self) -> str:
        ratio = float(self.ratio) if isinstance(self.ratio, Fraction) else self.ratio
        tails = [str(tail) for tail in self._tails]
        return f"<{type(self).__name__} n={self.n} tails={tails} ratio≈{ratio}>"


def number_text(number: Number) -> str:
    # Python's own str refuses long integers.
    return str(to_rational(number, "number") if isinstance(number, Fraction) else number)
