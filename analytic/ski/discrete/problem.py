"""The discrete problem in cumulative form, and what every solver of it returns.

With mu = lambda - 1, F(x) = f(1) + ... + f(x) and G(x) = F(1) + ... + F(x), the constraints are

    (n - 1) F(x) <= mu x + G(x - 1)
    F(x) <= delta + F(floor(gamma x) - n + 1)      on the days that are bad for the tail.

Every right side rises with earlier F, so the least of them, day by day, is the greatest feasible
F. The optimum is the least mu at which that F reaches 1.

Where constraints tie, a tail is named before competitiveness, and yesterday's tail before others.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple, Protocol

from flint import fmpq

from analytic.exact.balls import Value
from analytic.ski.tails import Deadline, Tail, deadlines, essential


def look_back(n: int, gamma: fmpq, x: int) -> int:
    """The last day before the bad interval of day x; x or later if there is none."""
    return max(0, int((gamma * x).floor()) - n + 1)


def last_bad_day(n: int, gamma: fmpq) -> int:
    return min(n, int(((n - 1) / (gamma - 1)).ceil()) - 1)


class Problem:
    """n days and the tails that matter on them."""

    def __init__(self, n: int, tails: Sequence[Tail]) -> None:
        self.n = n
        self.tails = tuple(tail for tail in essential(tails) if last_bad_day(n, tail.gamma) > 0)
        self.last_bad_days = [last_bad_day(n, tail.gamma) for tail in self.tails]

    def deadlines(self) -> list[Deadline]:
        """Raises InfeasibleError if no distribution meets the tails."""
        return deadlines(
            self.tails,
            fmpq(self.n),
            lambda tail, day: fmpq(look_back(self.n, tail.gamma, int(day.p))),
        )


class Run(NamedTuple):
    """Days on which one constraint binds, and which all buy or all do not."""

    start: int
    end: int
    binding: int
    buys: bool


def runs_of_days(days: Iterable[tuple[int, bool]]) -> list[Run]:
    """Runs from the (binding, buys) of days 1, 2, ..."""
    runs: list[Run] = []
    for (binding, buys), alike in groupby(days):
        start = runs[-1].end + 1 if runs else 1
        runs.append(Run(start, start + sum(1 for _ in alike) - 1, binding, buys))
    return runs


def joined(runs: Iterable[Run]) -> list[Run]:
    """The same days in as few runs as possible."""
    result: list[Run] = []
    for run in runs:
        if result and (result[-1].binding, result[-1].buys) == (run.binding, run.buys):
            result[-1] = result[-1]._replace(end=run.end)
        elif run.start <= run.end:
            result.append(run)
    return result


class Optimum(Protocol):
    """The optimal solution, each number exact or rigorously enclosed."""

    @property
    def mu(self) -> Value: ...

    def mass(self, after: int, until: int) -> Value:
        """F(until) - F(after), for 0 <= after <= until <= n."""

    def area(self, x: int) -> Value:
        """G(x), for 0 <= x < n."""

    def runs(self) -> list[Run]: ...


def alpha(optimum: Optimum, n: int, x: int) -> Value:
    return 1 + ((n - 1) * optimum.mass(0, x) - optimum.area(x - 1)) / x


def risk(optimum: Optimum, n: int, gamma: fmpq, x: int) -> Value:
    return optimum.mass(min(x, look_back(n, gamma, x)), x)
