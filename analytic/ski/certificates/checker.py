"""Checks a certificate from the paper's definitions. It shares no code with the solvers.

Buying on day t has ratio α(t, x) = (n + t - 1)/x if t <= x, and 1 otherwise. Give day x the
weight y(x) >= 0 and tail i on day x the weight z(i, x) >= 0, and let

    price(t) = Σ y(x) α(t, x) + Σ z(i, x) ([α(t, x) > γ_i] - δ_i).

For any f that meets the tails, the mean of price(t) is at most Σ y(x) α_f(x). So if the y sum to
1, no ratio beats the least price. And if y = 0 and every price is positive, no such f exists.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate

from flint import fmpq

from analytic.ski.certificates.reader import Certificate


def broken_constraint(certificate: Certificate) -> str | None:
    """The first thing wrong with the certificate, or None if it proves its claim."""
    for check in (_shape, _primal, _dual):
        for fault in check(certificate):
            return fault
    return None


def _first_bad_day(n: int, gamma: fmpq, x: int) -> int:
    """The least t with α(t, x) > gamma, or x + 1. Up to x, α rises with t."""
    return 1 + bisect_left(range(1, x + 1), True, key=lambda t: fmpq(n + t - 1, x) > gamma)


def _shape(c: Certificate) -> Iterator[str]:
    if c.n < 2:
        yield "problem: n is below 2"
    for number, (gamma, delta) in enumerate(c.tails, 1):
        if gamma <= 1 or not 0 <= delta <= 1:
            yield f"problem: tail {number} needs gamma > 1 and 0 <= delta <= 1"
    if len(c.tail_weights) != len(c.tails):
        yield "size: the dual needs one list of weights for each tail"
    lists = c.tail_weights + ([] if c.ratio is None else [c.masses, c.day_weights])
    if not lists or any(len(numbers) != c.n for numbers in lists):
        yield f"size: every list needs one number for each of the n = {c.n} days"


def _primal(c: Certificate) -> Iterator[str]:
    if c.ratio is None:
        return
    for t, mass in enumerate(c.masses, 1):
        if mass < 0:
            yield f"primal sign: f({t}) is negative"
    bought = [fmpq(0), *accumulate(c.masses)]
    if bought[-1] != 1:
        yield "total probability: the masses do not sum to 1"
    paid = fmpq(0)
    for x in range(1, c.n + 1):
        paid += (c.n + x - 1) * c.masses[x - 1]
        if paid / x + 1 - bought[x] > c.ratio:
            yield f"competitiveness on day {x}: the expected ratio is above the one claimed"
        for number, (gamma, delta) in enumerate(c.tails, 1):
            if bought[x] - bought[_first_bad_day(c.n, gamma, x) - 1] > delta:
                yield f"tail {number} on day {x}: the risk is above delta"


def _dual(c: Certificate) -> Iterator[str]:
    y = c.day_weights or [fmpq(0)] * c.n
    for x, weights in enumerate(zip(y, *c.tail_weights, strict=True), 1):
        if min(weights) < 0:
            yield f"dual sign: a weight of day {x} is negative"
    if c.ratio is not None and sum(y) != 1:
        yield "dual total: the competitiveness weights do not sum to 1"
    # From day t - 1 to day t, the tails' share of the price changes by steps[t].
    steps = [fmpq(0)] * (c.n + 2)
    for (gamma, delta), row in zip(c.tails, c.tail_weights, strict=True):
        for x, z in enumerate(row, 1):
            steps[0] -= z * delta
            steps[_first_bad_day(c.n, gamma, x)] += z
            steps[x + 1] -= z
    tails, earlier = steps[0], fmpq(0)
    later = sum(weight / x for x, weight in enumerate(y, 1))
    for t in range(1, c.n + 1):
        tails += steps[t]
        price = earlier + (c.n + t - 1) * later + tails
        if c.ratio is None and price <= 0:
            yield f"dual constraint of day {t}: its price is not positive"
        if c.ratio is not None and price < c.ratio:
            yield f"dual constraint of day {t}: its price is below the ratio claimed"
        earlier, later = earlier + y[t - 1], later - y[t - 1] / t
