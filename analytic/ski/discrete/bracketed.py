"""A rigorous enclosure in O(n) for any rational gammas: one sweep below mu and one above."""

from functools import cached_property
from itertools import accumulate, pairwise

from flint import arb, fmpq

from analytic.exact.balls import Value
from analytic.ski.discrete.problem import Problem, Run, runs_of_days
from analytic.ski.discrete.sweeps import Whole, approach, delta_denominator, sweep


class BracketedOptimum:
    """The sweep that falls short of 1 lies below the optimal F, and the other above it."""

    def __init__(self, problem: Problem, bits: int) -> None:
        problem.deadlines()
        n = problem.n
        bits += 2 * n.bit_length()  # A day's mass is about 1/n, and keeps its own digits.
        estimate, _ = approach(problem, bits=32)
        estimate, _ = approach(problem, bits, estimate * (1 - fmpq(1, 2**32)))
        self._scale = scale = delta_denominator(problem) << (bits + 4 * n.bit_length())
        middle, margin = int((estimate * scale).floor()), 4 * (scale >> bits)
        while True:
            self._lower = sweep(problem, middle - margin, scale).cdf
            self._upper, self._binding = sweep(problem, middle + margin, scale)
            if self._lower[n] < scale <= self._upper[n]:
                break
            margin *= 2**16
        # A sweep lies between the exact F at its mu and the exact F at n units less.
        self.mu = self._between(middle - margin - n, middle + margin)
        self._upper, self._binding = sweep(problem, middle + margin + n, scale)
        self._lower = sweep(problem, middle - margin - n, scale).cdf
        self._lower[n] = self._upper[n] = scale

    def _between(self, low: Whole, high: Whole) -> Value:
        if low == high:
            return fmpq(low, self._scale)
        return arb(low).union(arb(high)) / self._scale

    def mass(self, after: int, until: int) -> Value:
        lower, upper = self._lower, self._upper
        if upper[after] == upper[until]:
            return fmpq(0)
        return self._between(lower[until] - upper[after], upper[until] - lower[after])

    @cached_property
    def _areas(self) -> tuple[list[Whole], list[Whole]]:
        return list(accumulate(self._lower)), list(accumulate(self._upper))

    def area(self, x: int) -> Value:
        lower, upper = self._areas
        return self._between(lower[x], upper[x])

    def runs(self) -> list[Run]:
        buys = (before != after for before, after in pairwise(self._upper))
        return runs_of_days(zip(self._binding, buys, strict=True))
