"""Passes over the days in whole numbers, which stand for multiples of 1/scale.

Only the division by n - 1 can round, and it rounds down. A scale with enough factors of n - 1
makes a pass exact, with no gcd; a power of two makes it cheap.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz

from analytic.progress import task
from analytic.ski.discrete.problem import Problem
from analytic.ski.tails import COMPETITIVE

Whole: TypeAlias = int | fmpz
_DAYS_PER_REPORT = 1024


class Sweep(NamedTuple):
    cdf: list[Whole]
    binding: list[int]
    """The constraint that set F on days 1 to n."""


def delta_denominator(problem: Problem) -> int:
    """Every scale is a multiple of this, so that the deltas are exact."""
    return math.lcm(*(int(tail.delta.q) for tail in problem.tails))


def sweep(problem: Problem, mu: Whole, scale: Whole) -> Sweep:
    """The greatest feasible F. Rounding costs no more than lowering mu by n units would."""
    n, rent = problem.n, problem.n - 1
    tails = [
        (index, last, int(gamma.p), int(gamma.q), scale // int(delta.q) * int(delta.p))
        for index, ((gamma, delta), last) in enumerate(
            zip(problem.tails, problem.last_bad_days, strict=True)
        )
    ]
    cdf, binding = [0 * scale], []
    budget = mu  # mu x + G(x - 1)
    chosen = COMPETITIVE
    with task("Sweeping the days", n) as advance:
        for x in range(1, n + 1):
            yesterday, chosen, least = chosen, COMPETITIVE, budget // rent
            for index, last, p, q, delta in tails:
                if x <= last:
                    back = p * x // q - rent
                    bound = delta + cdf[back] if back > 0 else delta
                    if bound < least or (
                        bound == least and (chosen == COMPETITIVE or index == yesterday)
                    ):
                        chosen, least = index, bound
            # Days that buy nothing share one long number.
            cdf.append(cdf[-1] if least == cdf[-1] else least)
            binding.append(chosen)
            budget += mu + least
            if not x % _DAYS_PER_REPORT:
                advance(_DAYS_PER_REPORT)
    return Sweep(cdf, binding)


class Multipliers(NamedTuple):
    """Weights on one constraint a day that add up to F(n) <= (slope mu + intercept) / scale."""

    weights: list[Whole]
    slope: Whole
    intercept: fmpq

    def least_mu(self, scale: Whole) -> fmpq:
        return (scale - self.intercept) / self.slope


def multipliers(problem: Problem, binding: Sequence[int], scale: Whole) -> Multipliers:
    """The backward pass: how much F(n) owes to each day's binding constraint.

    A competitive day's weight multiplies (n - 1) F(x) - G(x - 1) <= mu x.
    """
    n, rent = problem.n, problem.n - 1
    gammas = [(int(tail.gamma.p), int(tail.gamma.q)) for tail in problem.tails]
    zero = 0 * scale
    weights = [zero] * n + [scale]
    tail_totals = [zero] * len(gammas)
    through_area = slope = zero
    for x in range(n, 0, -1):
        weight = weights[x] + through_area
        index = binding[x - 1]
        if index == COMPETITIVE:
            weight //= rent
            through_area += weight
            slope += weight * x
        else:
            p, q = gammas[index]
            weights[max(0, p * x // q - rent)] += weight
            tail_totals[index] += weight
        weights[x] = weight
    shares = (tail.delta * total for tail, total in zip(problem.tails, tail_totals, strict=True))
    return Multipliers(weights[1:], slope, sum(shares, fmpq(0)))


def exact_scale(problem: Problem, binding: Sequence[int]) -> fmpz:
    """The scale at which the backward pass over these constraints never rounds."""
    return fmpz(problem.n - 1) ** binding.count(COMPETITIVE)


def approach(problem: Problem, bits: int, start: fmpq | None = None) -> tuple[fmpq, list[int]]:
    """Newton's method from the left, for a feasible problem.

    Returns mu to about 2^-bits, and constraints that bind just below it.
    """
    scale = delta_denominator(problem) << (bits + 4 * problem.n.bit_length())
    mu = fmpq(1, 4) if start is None else start
    while True:
        shaved = int((mu * scale).floor()) - (scale >> bits)
        cdf, binding = sweep(problem, shaved, scale)
        if cdf[-1] >= scale:
            mu /= 2
            continue
        before, mu = mu, multipliers(problem, binding, scale).least_mu(scale)
        if (mu - before) * 2**bits <= 1:
            return mu, binding
