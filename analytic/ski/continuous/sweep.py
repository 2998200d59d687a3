"""One pass over [0, 1] at a given mu, building the greatest feasible F piece by piece:

    F(t) = min(mu t + integral of F up to t,  delta + F(gamma t - 1) while gamma t - 1 < t).

Times are exact rationals, so the narrowest pieces need no guard digits. Each piece follows one
of the bounds exactly, and `excess` bounds by how much it breaks the others. A near tie may be
settled either way; docs/methods.md shows that the enclosure holds regardless.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from flint import arb, fmpq

from analytic.errors import LimitError
from analytic.exact.balls import midpoint, power_of_two
from analytic.exact.gaps import ZERO, Gap
from analytic.progress import task
from analytic.ski.tails import COMPETITIVE, Tail

MAX_SEGMENTS = 100_000
END = fmpq(1)


class Echo(NamedTuple):
    """A time t with gamma t - 1 at the start of an earlier segment."""

    segment: int
    gamma: fmpq


class Crossing(NamedTuple):
    """A time at which the bound followed so far rises through another."""

    rival: int


class Stop(NamedTuple):
    """A time and its cause; no cause means that the tails alone fix it."""

    time: fmpq
    cause: Echo | Crossing | None = None


@dataclass(slots=True)
class Segment:
    """F(start + u) = level + size exp(rate u) - mu, or just level where size is None.

    The slopes are derivatives in mu; `area` is the integral of F up to the start.
    """

    start: fmpq
    binding: int
    level: fmpq
    rate: fmpq = END
    size: arb | None = None
    size_slope: arb = ZERO
    area: arb = ZERO
    area_slope: arb = ZERO
    cause: Echo | Crossing | None = None

    def growth(self, t: fmpq) -> arb:
        return arb(1) if t == self.start else (arb(t - self.start) * self.rate).exp()


class Sweep:
    def __init__(self, tails: Sequence[Tail], mu: fmpq, bits: int) -> None:
        self.tails, self.mu = tails, arb(mu)
        self.tolerance = power_of_two(-bits)
        self.excess = ZERO
        """(1 - excess) F meets every constraint."""
        self.segments = [Segment(fmpq(-1), COMPETITIVE, fmpq(0))]
        self._expiry = [1 / (tail.gamma - 1) for tail in tails]
        self._sources = [0] * len(tails)
        stop = Stop(fmpq(0))
        for index, tail in enumerate(tails):
            if tail.delta == 0:
                self.segments.append(Segment(fmpq(0), index, fmpq(0)))
                stop = Stop(self._expiry[index])
        with task("Building the pieces") as advance:
            while stop.time < END:
                segment, limit = self._choose(stop.time)
                segment.cause = stop.cause
                self.segments.append(segment)
                stop = self._extend(segment, limit)
                advance(1)
                if len(self.segments) > MAX_SEGMENTS:
                    raise LimitError(f"the solution has over {MAX_SEGMENTS} pieces: raise a delta")

    def holding(self, t: fmpq) -> Segment:
        return self.segments[bisect_right(self.segments, t, key=attrgetter("start")) - 1]

    def value(self, segment: Segment, t: fmpq) -> arb:
        if segment.size is None:
            return arb(segment.level)
        return segment.size * segment.growth(t) - self.mu + segment.level

    def area(self, segment: Segment, t: fmpq) -> tuple[arb, arb]:
        """The integral of F up to t, and its slope."""
        width = arb(t - segment.start)
        area = segment.area + width * segment.level
        if segment.size is None or width.is_zero():
            return area, segment.area_slope
        rate = arb(segment.rate)
        integral = (rate * width).expm1() / rate
        return (
            area + segment.size * integral - self.mu * width,
            segment.area_slope + segment.size_slope * integral - width,
        )

    def _active(self, t: fmpq) -> list[int]:
        return [index for index, expiry in enumerate(self._expiry) if t < expiry]

    def _copy(self, index: int, t: fmpq) -> tuple[Segment, Stop]:
        """A tail's bound from t on, and where it stops having that form."""
        gamma, delta = self.tails[index]
        back, place, segments = gamma * t - 1, self._sources[index], self.segments
        while place + 1 < len(segments) and segments[place + 1].start <= back:
            place += 1
        self._sources[index], source = place, segments[place]
        copy = Segment(t, index, source.level + delta, source.rate * gamma)
        if source.size is not None:
            growth = source.growth(back)
            copy.size, copy.size_slope = source.size * growth, source.size_slope * growth
        if place + 1 < len(segments):
            return copy, Stop((segments[place + 1].start + 1) / gamma, Echo(place + 1, gamma))
        # The newest segment is open-ended, or a slack tail would halve the steps for ever.
        return copy, Stop(self._expiry[index])

    def _choose(self, t: fmpq) -> tuple[Segment, Stop]:
        """The lowest bound at t, or the slowest of those that tie, and how far it can serve."""
        area, area_slope = self.area(self.segments[-1], t)
        least = self.mu * t + area
        chosen = Segment(t, COMPETITIVE, fmpq(0), END, least + self.mu, area_slope + t + 1)
        limit = Stop(END)
        for index in self._active(t):
            copy, until = self._copy(index, t)
            value = self.value(copy, t)
            if value < least - self.tolerance or (
                value < least + self.tolerance and self._is_slower(copy, chosen)
            ):
                if until.cause is None:
                    gamma = self.tails[index].gamma
                    until = Stop((t + 1) / gamma, Echo(len(self.segments), gamma))
                chosen, least, limit = copy, value, until
        chosen.area, chosen.area_slope = area, area_slope
        return chosen, limit if limit.time < END else Stop(END)

    def _is_slower(self, first: Segment, second: Segment) -> bool:
        if first.size is None or second.size is None:
            return second.size is not None
        return bool(first.size * first.rate * (1 + self.tolerance) < second.size * second.rate)

    def _extend(self, segment: Segment, limit: Stop) -> Stop:
        """Where the newest segment ends: at `limit`, or where another bound passes below it."""
        here = Stop(segment.start)
        while True:
            gaps, stop = self._gaps(segment, here.time, limit)
            width = arb(stop.time - here.time)
            gaps = {i: pair for i, pair in gaps.items() if not pair[0].is_plainly_negative(width)}
            crossed = False
            for rival, (gap, _) in gaps.items():
                reach = self._reach(gap, stop.time - here.time, here.time == segment.start)
                if reach is not None:
                    if reach == 0:
                        return here
                    stop, crossed = Stop(here.time + reach, Crossing(rival)), True
            width = arb(stop.time - here.time)
            for gap, room in gaps.values():
                highest = gap.at_zero().max(gap(width))
                if (peak := gap.peak_before(width)) is not None:
                    highest = highest.max(gap(peak))
                if not highest <= 0:
                    self.excess = self.excess.max(highest / room).upper()
            if crossed or stop.time == limit.time:
                return stop
            here = stop

    def _gaps(
        self, segment: Segment, t: fmpq, stop: Stop
    ) -> tuple[dict[int, tuple[Gap, arb]], Stop]:
        """F minus each other bound from t on, with the constant term of that bound."""
        constant, size, rate = arb(segment.level), None, arb(segment.rate)
        if segment.size is not None:
            constant, size = constant - self.mu, segment.size * segment.growth(t)
        gaps = {}
        for index in self._active(t):
            if index != segment.binding:
                rival, until = self._copy(index, t)
                stop = until if until.time < stop.time else stop
                offset = constant - rival.level + (0 if rival.size is None else self.mu)
                faster = rival.rate > segment.rate
                gap = Gap(offset, ZERO, size, rate, rival.size, arb(rival.rate), faster)
                gaps[index] = gap, arb(self.tails[index].delta)
        if segment.binding != COMPETITIVE:
            earned = self.mu * t
            gap = Gap(constant - earned - self.area(segment, t)[0], -(self.mu + constant))
            if size is not None:
                gap = Gap(gap.constant + size / rate, gap.linear, size - size / rate, rate)
            gaps[COMPETITIVE] = gap, earned
        return gaps, stop

    def _reach(self, gap: Gap, width: fmpq, must_advance: bool) -> fmpq | None:
        """How far the gap stays below zero, or None if it does so for the whole width."""
        if gap.rise is None:
            return None
        top = arb(width)
        if (peak := gap.peak_before(top)) is not None and peak.is_finite():
            top = peak.mid()
        if not gap(top) > 4 * self.tolerance:
            return None
        level = ZERO
        value, slope = gap.with_slope(ZERO)
        if value > -self.tolerance and not slope < 0:
            if not must_advance:
                return fmpq(0)
            level = value.max(ZERO).upper() + self.tolerance
        return min(width, midpoint(gap.rises_through(level, top, self.tolerance / 1024)))
