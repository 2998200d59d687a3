"""The optimum in doubles, a stretch of days at a time."""

import math

import numpy as np
from numpy.typing import NDArray

from analytic.exact.rationals import with_same_floors
from analytic.ski.discrete.problem import Problem, Run, joined, runs_of_days
from analytic.ski.tails import COMPETITIVE

Floats = NDArray[np.float64]

_STRETCH = 1 << 15  # Small enough to stay in the processor's cache.
_TIE = 1 + 2**-49  # Bounds this close differ by rounding alone.


class FloatOptimum:
    """`mu`, and `cdf` with F(0) to F(n). Which days are bad is decided in whole numbers."""

    def __init__(self, problem: Problem) -> None:
        self._n = n = problem.n
        self._deadlines = [(int(time.p), float(mass)) for time, mass in problem.deadlines()]
        self._tails = [
            (*with_same_floors(tail.gamma, n), float(tail.delta), last)
            for tail, last in zip(problem.tails, problem.last_bad_days, strict=True)
        ]
        self._steps = np.arange(min(n, _STRETCH))
        self._growth = np.expm1(self._steps * math.log1p(1 / (n - 1)))
        self._stretches: list[tuple[int, int, int]] = []
        self.cdf: Floats = np.zeros(n + 1)
        self.mu = self._secant()
        self.cdf[n] = 1

    def _secant(self) -> float:
        """The share met of the hardest deadline is concave in mu, so secants stay on the left."""
        before, met_before = 0.0, 0.0
        mu = 1 / math.expm1(self._n * math.log1p(1 / (self._n - 1)))
        while (met := self._sweep(mu)) < 1 - 2**-48 and met > met_before:
            step = (1 - met) * (mu - before) / (met - met_before)
            before, met_before, mu = mu, met, mu + step
        return mu

    def _sweep(self, mu: float) -> float:
        n, cdf = self._n, self.cdf
        self._stretches.clear()
        day, area, chosen = 1, 0.0, COMPETITIVE
        while day <= n:
            competitive = (mu * day + area) / (n - 1)
            bounds = {
                index: delta + cdf.item(max(0, p * day // q - n + 1))
                for index, (p, q, delta, last) in enumerate(self._tails)
                if day <= last
            }
            lowest = min(bounds, key=bounds.__getitem__, default=COMPETITIVE)
            if lowest == COMPETITIVE or competitive * _TIE < bounds[lowest]:
                chosen = COMPETITIVE
            elif bounds.get(chosen, math.inf) > bounds[lowest] * _TIE:
                chosen = lowest
            end = self._fill(chosen, day, competitive, mu)
            for index, bound in bounds.items():
                # Both sides rise, so a bound that starts above the stretch stays above it.
                if index != chosen and cdf.item(end) > bound * _TIE:
                    allowed = self._tail_bounds(index, day, min(end, self._tails[index][3]))
                    end = self._last_within(allowed, day, end)
            if chosen != COMPETITIVE and cdf.item(end) > competitive * _TIE:
                values = cdf[day : end + 1]
                allowed = (np.cumsum(values + mu) - values - mu) / (n - 1) + competitive
                end = self._last_within(allowed, day, end)
            area += float(cdf[day : end + 1].sum())
            self._stretches.append((day, end, chosen))
            day = end + 1
        return min(
            (mu * x + (area - cdf.item(n) if x == n else float(cdf[:x].sum()))) / (n - 1) / mass
            for x, mass in self._deadlines
        )

    def _fill(self, chosen: int, day: int, competitive: float, mu: float) -> int:
        """Let one constraint set F from `day` on, and return the last day that it set."""
        end = min(self._n, day + _STRETCH - 1)
        if chosen == COMPETITIVE:
            values = self.cdf[day : end + 1]
            np.multiply(self._growth[: len(values)], competitive + mu, out=values)
            values += competitive
        else:
            p, q, _, last = self._tails[chosen]
            # Stop before the bad interval's start passes the days already set.
            end = min(end, last, ((day + self._n - 1) * q - 1) // p)
            self.cdf[day : end + 1] = self._tail_bounds(chosen, day, end)
        return end

    def _tail_bounds(self, index: int, day: int, end: int) -> Floats:
        p, q, delta, _ = self._tails[index]
        first, final = p * day // q - self._n + 1, p * end // q - self._n + 1
        if final <= 0:
            return np.full(end - day + 1, delta)
        if q == 1 and first >= 0:
            return self.cdf[first : final + 1 : p] + delta
        backs = (self._steps[: end - day + 1] + day) * p // q - (self._n - 1)
        return self.cdf.take(backs, mode="clip") + delta

    def _last_within(self, allowed: Floats, day: int, end: int) -> int:
        over = self.cdf[day : day + len(allowed)] > allowed * _TIE
        over[0] = False
        first = int(over.argmax())
        return day + first - 1 if first else end

    def mass(self, after: int, until: int) -> float:
        return max(0.0, self.cdf.item(until) - self.cdf.item(after))

    def area(self, x: int) -> float:
        return float(self.cdf[: x + 1].sum())

    def runs(self) -> list[Run]:
        runs = []
        for start, end, binding in self._stretches:
            buys = self.cdf[start : end + 1] > self.cdf[start - 1 : end] * _TIE**2
            if buys.all() or not buys.any():
                runs.append(Run(start, end, binding, bool(buys[0])))
            else:
                for run in runs_of_days((binding, buy) for buy in buys.tolist()):
                    runs.append(run._replace(start=run.start + start - 1, end=run.end + start - 1))
        return joined(runs)
