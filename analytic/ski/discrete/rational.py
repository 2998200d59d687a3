"""The exact optimum: guess the binding constraints cheaply, then confirm them exactly."""

from functools import cached_property
from itertools import accumulate, pairwise

from flint import fmpq, fmpz

from analytic.ski.discrete.problem import Problem, Run, runs_of_days
from analytic.ski.discrete.sweeps import (
    Whole,
    approach,
    delta_denominator,
    exact_scale,
    multipliers,
    sweep,
)


class RationalOptimum:
    """Any choice of constraints bounds mu from below, so a bound that is feasible is optimal."""

    def __init__(self, problem: Problem) -> None:
        problem.deadlines()
        _, binding = approach(problem, bits=64)
        unit = delta_denominator(problem) * fmpz(problem.n - 1) ** problem.n
        while True:
            scale = exact_scale(problem, binding)
            self.mu: fmpq = multipliers(problem, binding, scale).least_mu(scale)
            self.dual_binding = binding
            self._scale = unit * self.mu.q
            self._cdf, binding = sweep(problem, unit * self.mu.p, self._scale)
            if self._cdf[-1] == self._scale:
                break
        self._binding = binding

    def mass(self, after: int, until: int) -> fmpq:
        return fmpq(self._cdf[until] - self._cdf[after], self._scale)

    @cached_property
    def _areas(self) -> list[Whole]:
        return list(accumulate(self._cdf))

    def area(self, x: int) -> fmpq:
        return fmpq(self._areas[x], self._scale)

    def runs(self) -> list[Run]:
        buys = (before != after for before, after in pairwise(self._cdf))
        return runs_of_days(zip(self._binding, buys, strict=True))
