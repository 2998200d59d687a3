"""The pieces and atoms of a sweep, and enclosures of the times at which they begin."""

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from flint import arb, fmpq

from analytic.exact.balls import Value, midpoint, widened
from analytic.ski.continuous.optimum import ContinuousOptimum
from analytic.ski.continuous.sweep import END, Crossing, Echo, Segment, Sweep
from analytic.ski.tails import COMPETITIVE

_TIE_WIDTH = 2**32
"""Events closer than this many tolerances, on the scale of their neighbours, count as one."""


class Span(NamedTuple):
    """A piece: segment number `first` and those that merely continue it, up to `after`."""

    first: int
    after: int
    atom: bool


def _start(sweep: Sweep, index: int) -> fmpq:
    return sweep.segments[index].start if index < len(sweep.segments) else END


def scaled_width(sweep: Sweep, first: int, after: int) -> arb:
    """The width of some segments, in units of the fastest rate at or next to them."""
    rate = max(segment.rate for segment in sweep.segments[first - 1 : after + 1])
    return arb(_start(sweep, after) - _start(sweep, first)) * rate


def _form(segment: Segment) -> tuple[int, fmpq, fmpq | None]:
    return segment.binding, segment.level, None if segment.size is None else segment.rate


def spans(sweep: Sweep) -> list[Span]:
    tie = sweep.tolerance * _TIE_WIDTH
    found: list[Span] = []
    reached = arb(0)
    for index, segment in enumerate(sweep.segments[1:], 1):
        if scaled_width(sweep, index, index + 1) < tie:
            continue
        atom = bool(sweep.value(segment, segment.start) - reached > tie * _TIE_WIDTH)
        reached = sweep.value(segment, _start(sweep, index + 1))
        if found and not atom and _form(sweep.segments[found[-1].first]) == _form(segment):
            continue
        if found:
            found[-1] = found[-1]._replace(after=index)
        found.append(Span(index, len(sweep.segments), atom))
    return found


def purchase_intervals(sweep: Sweep, pieces: list[Span]) -> int:
    """How many separate stretches of time have a positive density."""
    rising = [sweep.segments[span.first].size is not None for span in pieces]
    return sum(buys for buys, _ in groupby(rising))


class Shape:
    def __init__(self, optimum: ContinuousOptimum) -> None:
        self._optimum, self._sweep = optimum, optimum.sweep
        self.spans = spans(optimum.sweep)

    def time(self, index: int) -> Value:
        """Where the optimum's own segment number `index` starts."""
        slack = self._slacks[index]
        start = _start(self._sweep, index)
        return start if slack.is_zero() else widened(start, slack)

    def width(self, span: Span) -> Value:
        slack = self._slacks[span.first] + self._slacks[span.after]
        width = _start(self._sweep, span.after) - _start(self._sweep, span.first)
        return width if slack.is_zero() else widened(width, slack)

    def cdf_at_start(self, span: Span) -> Value:
        segment = self._sweep.segments[span.first]
        return self._cdf(segment, segment.start, self._slacks[span.first])

    def _cdf(self, segment: Segment, t: fmpq, slack: arb) -> Value:
        """The segment's own curve at a time that is known to within `slack`."""
        if segment.size is None or t == 0:
            return segment.level
        value = self._sweep.value(segment, t)
        spread = (slack * segment.rate).expm1() * (value + self._sweep.mu)
        return self._optimum.enclose(widened(value, spread))

    def atoms(self) -> Iterator[tuple[Value, Value]]:
        """The time and mass of each jump of F."""
        reached: Value = fmpq(0)
        for span in self.spans:
            if span.atom:
                yield self.time(span.first), self.cdf_at_start(span) - reached
            end = _start(self._sweep, span.after)
            reached = self._cdf(self._sweep.segments[span.first], end, self._slacks[span.after])
        if 1 - reached > self._sweep.tolerance * _TIE_WIDTH**2:
            yield END, 1 - reached

    @cached_property
    def _slacks(self) -> list[arb]:
        slacks: list[arb] = []
        for index, segment in enumerate(self._sweep.segments):
            match segment.cause:
                case Echo(source, gamma):
                    slacks.append(slacks[source] / gamma)
                case Crossing(rival):
                    slacks.append(self._sign_change(index, rival))
                case None:
                    slacks.append(arb(0))
        return [*slacks, arb(0)]

    def _sign_change(self, index: int, rival: int) -> arb:
        """A distance within which the optimum's two bounds certainly change places."""
        before, segment = self._sweep.segments[index - 1 : index + 1]
        rate = max(before.rate, segment.rate if segment.size is not None else before.rate)
        distance = (self._optimum.relative_error + self._sweep.tolerance) * 256
        while distance < 2**-16:
            step = midpoint(distance / rate)
            left, right = (
                self._bound(before.binding, t) - self._bound(rival, t)
                for t in (segment.start - step, segment.start + step)
            )
            if left < 0 < right:
                return arb(step)
            distance *= 256
        return arb.pos_inf()

    def _bound(self, index: int, t: fmpq) -> Value:
        if index == COMPETITIVE:
            return self._optimum.mu * t + self._optimum.area(t)
        gamma, delta = self._optimum.tails[index]
        back = max(gamma * t - 1, fmpq(-1))
        return delta + self._optimum.enclose(self._sweep.value(self._sweep.holding(back), back))
