"""A rigorous enclosure at any n for whole gammas, in time that grows with log n.

While one constraint binds, F(x) + mu - level grows by a fixed power of r = n/(n - 1) a day, so a
whole stretch of days is crossed at once. A sweep picks one constraint for each stretch and
bounds by how much that F breaks the others; docs/methods.md turns this into the enclosure.
"""

from bisect import bisect_right
from dataclasses import dataclass
from operator import attrgetter

from flint import arb, fmpq

from analytic.errors import LimitError
from analytic.exact.balls import Value, midpoint, power_of_two, widened, working_precision
from analytic.exact.digits import GUARD_BITS
from analytic.exact.gaps import ZERO, Gap
from analytic.progress import task
from analytic.ski.discrete.problem import Problem, Run, joined
from analytic.ski.newton import newton_from_the_left
from analytic.ski.tails import COMPETITIVE

MAX_STRETCHES = 50_000


@dataclass(slots=True)
class Stretch:
    """F(start + u) = level + size r^(power u) - mu, or just level where size is None.

    The slopes are derivatives in mu; `area` is G(start - 1).
    """

    start: int
    binding: int
    level: fmpq
    power: int = 1
    size: arb | None = None
    size_slope: arb = ZERO
    area: arb = ZERO
    area_slope: arb = ZERO


class Sweep:
    def __init__(self, problem: Problem, mu: fmpq, bits: int) -> None:
        self._problem, self._rent = problem, problem.n - 1
        self._log_r = arb(fmpq(1, self._rent)).log1p()
        self._tolerance = power_of_two(-bits)
        self.mu = arb(mu)
        self.excess = ZERO
        """F / (1 + excess) and anything smaller meets every constraint."""
        self.stretches = [Stretch(-problem.n, COMPETITIVE, fmpq(0))]
        day = 1
        for index, tail in enumerate(problem.tails):
            if tail.delta == 0:
                self.stretches.append(Stretch(1, index, fmpq(0)))
                day = problem.last_bad_days[index] + 1
        with task("Crossing runs of days") as advance:
            while day <= problem.n:
                self.stretches.append(self._choose(day))
                day = self._extend(self.stretches[-1]) + 1
                advance(1)
                if len(self.stretches) > MAX_STRETCHES:
                    raise LimitError(
                        f"the solution has over {MAX_STRETCHES} pieces: raise a delta or lower n"
                    )

    def holding(self, day: int) -> int:
        return bisect_right(self.stretches, day, key=attrgetter("start")) - 1

    def _growth(self, stretch: Stretch, days: int) -> arb:
        return (self._log_r * (stretch.power * days)).exp()

    def value(self, stretch: Stretch, day: int) -> arb:
        if stretch.size is None:
            return arb(stretch.level)
        return stretch.size * self._growth(stretch, day - stretch.start) - self.mu + stretch.level

    def area(self, day: int) -> tuple[arb, arb]:
        """G(day) and its slope."""
        stretch = self.stretches[self.holding(day)]
        days = day - stretch.start + 1
        area = stretch.area + stretch.level * days
        if stretch.size is None:
            return area, stretch.area_slope
        rate = self._log_r * stretch.power
        series = (rate * days).expm1() / rate.expm1()
        return (
            area + stretch.size * series - self.mu * days,
            stretch.area_slope + stretch.size_slope * series - days,
        )

    def competitive_bound(self, day: int) -> tuple[arb, arb]:
        area, slope = self.area(day - 1)
        return (self.mu * day + area) / self._rent, (day + slope) / self._rent

    def _bad_tails(self, day: int) -> list[int]:
        return [index for index, last in enumerate(self._problem.last_bad_days) if day <= last]

    def _copy(self, index: int, day: int) -> tuple[Stretch, int]:
        """A tail's bound from `day` on, and the last day on which it keeps that form."""
        gamma, delta = self._problem.tails[index]
        step = int(gamma.p)
        back = step * day - self._rent
        place = self.holding(back)
        source, last = self.stretches[place], self._problem.last_bad_days[index]
        if place + 1 < len(self.stretches):
            last = min(last, (self.stretches[place + 1].start - 1 + self._rent) // step)
        copy = Stretch(day, index, source.level + delta, source.power * step)
        if source.size is not None:
            growth = self._growth(source, back - source.start)
            copy.size, copy.size_slope = source.size * growth, source.size_slope * growth
        return copy, last

    def _choose(self, day: int) -> Stretch:
        bound, slope = self.competitive_bound(day)
        chosen = Stretch(day, COMPETITIVE, fmpq(0), 1, bound + self.mu, slope + 1)
        least = bound + 2 * self._tolerance
        yesterday = self.stretches[-1].binding
        for index in sorted(self._bad_tails(day), key=lambda index: index != yesterday):
            copy, _ = self._copy(index, day)
            if (value := self.value(copy, day)) < least:
                chosen, least = copy, value - self._tolerance
        chosen.area, chosen.area_slope = self.area(day - 1)
        return chosen

    def _extend(self, stretch: Stretch) -> int:
        """The last day of the newest stretch."""
        limit = self._problem.n
        if stretch.binding != COMPETITIVE:
            # The bound may only copy days that were set before this stretch.
            limit = self._copy(stretch.binding, stretch.start)[1]
        day = stretch.start
        while day <= limit:
            gaps, last = self._gaps(stretch, day)
            last = min(last, limit)
            # A tail takes over from competitiveness on a tie.
            level = (-1 if stretch.binding == COMPETITIVE else 4) * self._tolerance
            kept = min((self._days_below(gap, level, last - day + 1) for gap, _ in gaps), default=0)
            kept = max(kept, int(day == stretch.start)) if gaps else last - day + 1
            for gap, room in gaps if kept else ():
                highest = ZERO
                for u in self._highest_days(gap, kept):
                    highest = highest.max(gap(arb(u)))
                self.excess = self.excess.max(highest / room).upper()
            if day + kept <= last:
                return day + kept - 1
            day = last + 1
        return limit

    def _gaps(self, stretch: Stretch, day: int) -> tuple[list[tuple[Gap, arb]], int]:
        """F minus each other bound from `day` on, with the constant term of that bound."""
        constant, size, rate = arb(stretch.level), None, self._log_r * stretch.power
        if stretch.size is not None:
            constant -= self.mu
            size = stretch.size * self._growth(stretch, day - stretch.start)
        gaps, last = [], self._problem.n
        for index in self._bad_tails(day):
            if index != stretch.binding:
                rival, until = self._copy(index, day)
                last = min(last, until)
                offset = constant - rival.level + (0 if rival.size is None else self.mu)
                faster = rival.power > stretch.power
                gap = Gap(offset, ZERO, size, rate, rival.size, self._log_r * rival.power, faster)
                gaps.append((gap, arb(self._problem.tails[index].delta)))
        if stretch.binding != COMPETITIVE:
            bound, _ = self.competitive_bound(day)
            gap = Gap(constant - bound, -(self.mu + constant) / self._rent)
            if size is not None:
                summed = size / (self._rent * rate.expm1())
                gap = Gap(gap.constant + summed, gap.linear, size - summed, rate)
            gaps.append((gap, self.mu * day / self._rent))
        return gaps, last

    @staticmethod
    def _highest_days(gap: Gap, days: int) -> list[int]:
        """Offsets below `days`, in order, among which the gap takes its maximum."""
        peak = gap.peak_before(arb(days - 1))
        if peak is None:
            return [0, days - 1]
        low, high = (int(end.floor().unique_fmpz()) for end in (peak.lower(), peak.upper()))
        return [0, *range(max(low, 0), min(high + 2, days)), days - 1]

    def _days_below(self, gap: Gap, level: arb, days: int) -> int:
        """For how many of the next `days` days the gap stays at or below `level`."""
        top = next((u for u in self._highest_days(gap, days) if gap(arb(u)) > level), None)
        if not top:
            return days if top is None else 0
        root = gap.rises_through(level, arb(top), self._tolerance / 16)
        return min(top, int(midpoint(root).floor()) + 1)


class GeometricOptimum:
    def __init__(self, problem: Problem, bits: int, near: Value | None = None) -> None:
        self._n = n = problem.n
        resolution = 2 * n.bit_length()  # A day's mass is about 1/n, and keeps its own digits.
        # The excess is measured against the smallest delta, so that costs bits too.
        resolution += max((int(tail.delta.height_bits()) for tail in problem.tails), default=0)

        def step_at(mu: fmpq, accuracy: int) -> arb:
            with working_precision(accuracy + GUARD_BITS):
                self._sweep = Sweep(problem, mu, accuracy)
                total, slope = self._sweep.competitive_bound(n)
                return (1 - total) / slope

        bits += resolution
        estimate = newton_from_the_left(step_at, bits, resolution, near)
        self._precision = bits + GUARD_BITS
        with working_precision(self._precision):
            # No tail binds on day n, where the competitive bound rises at least as fast as mu.
            total, _ = self._sweep.competitive_bound(n)
            distance = abs(total - 1) + total * self._sweep.excess
            self.mu = widened(estimate, distance)
            drift = distance / estimate
            self._relative_error = (drift + self._sweep.excess * (1 + drift)).upper()

    def _stretch(self, day: int) -> Stretch:
        return self._sweep.stretches[self._sweep.holding(day)]

    def _cdf(self, day: int) -> Value:
        stretch = self._stretch(day)
        if stretch.size is None or day == self._n:
            return fmpq(1) if day == self._n else stretch.level
        value = self._sweep.value(stretch, day)
        return widened(value, value * self._relative_error)

    def mass(self, after: int, until: int) -> Value:
        return fmpq(0) if after == until else self._cdf(until) - self._cdf(after)

    def area(self, x: int) -> Value:
        area, _ = self._sweep.area(x)
        return fmpq(0) if area.is_zero() else widened(area, area * self._relative_error)

    def runs(self) -> list[Run]:
        stretches = self._sweep.stretches[1:]
        ends = [stretch.start - 1 for stretch in stretches[1:]] + [self._n]
        runs = []
        for stretch, end in zip(stretches, ends, strict=True):
            start, binding = stretch.start, stretch.binding
            with working_precision(self._precision):
                runs.append(Run(start, start, binding, bool(self.mass(start - 1, start) > 0)))
            runs.append(Run(start + 1, end, binding, stretch.size is not None))
        return joined(runs)
