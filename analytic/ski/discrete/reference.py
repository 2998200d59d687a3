"""The plain day-by-day solver. It is slow, and every fast path is tested against it."""

from typing import NamedTuple

from flint import fmpq

from analytic.errors import InfeasibleError
from analytic.ski.discrete.problem import Problem, look_back
from analytic.ski.tails import COMPETITIVE


class Reference(NamedTuple):
    mu: fmpq
    cdf: list[fmpq]
    binding: list[int]


def _greatest_cdf(problem: Problem, mu: fmpq) -> tuple[Reference, fmpq]:
    """The greatest feasible F for this mu, and a slope of F(n) in mu."""
    n = problem.n
    cdf, slopes, binding = [fmpq(0)], [fmpq(0)], [COMPETITIVE]
    area = area_slope = fmpq(0)
    for x in range(1, n + 1):
        bounds = {}
        for index, (gamma, delta) in enumerate(problem.tails):
            if (back := look_back(n, gamma, x)) < x:
                bounds[index] = delta + cdf[back], slopes[back]
        bounds[COMPETITIVE] = (mu * x + area) / (n - 1), (x + area_slope) / (n - 1)
        chosen = min(bounds, key=lambda i: (bounds[i][0], i == COMPETITIVE, i != binding[-1]))
        value, slope = bounds[chosen]
        cdf.append(value)
        slopes.append(slope)
        binding.append(chosen)
        area, area_slope = area + value, area_slope + slope
    return Reference(mu, cdf, binding[1:]), slopes[n]


def solve_reference(problem: Problem) -> Reference:
    """F(n) is concave and piecewise linear in mu, so Newton's method from 0 lands exactly."""
    mu = fmpq(0)
    while True:
        found, slope = _greatest_cdf(problem, mu)
        if found.cdf[-1] == 1:
            return found
        if slope == 0:
            raise InfeasibleError("the tail constraints cannot be met: raise a delta or a gamma")
        mu += (1 - found.cdf[-1]) / slope
