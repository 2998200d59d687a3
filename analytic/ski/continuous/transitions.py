"""The deltas at which the optimum for one tail changes shape.

F is homogeneous in (mu, delta), so its shape depends on d = delta/mu alone, and one sweep at
mu = 1 gives both that shape and delta = d/F(1). The search runs in d.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from analytic.errors import InputError, LimitError, PrecisionError, shorten
from analytic.exact.balls import Value, midpoint, widened, working_precision
from analytic.exact.certified import Certified
from analytic.exact.digits import GUARD_BITS, decimal, precisions, rounded, to_digits
from analytic.exact.rationals import brief
from analytic.progress import task
from analytic.ski.continuous.optimum import MAX_DIGITS, ContinuousOptimum, check_solvable
from analytic.ski.continuous.shape import purchase_intervals, scaled_width, spans
from analytic.ski.continuous.sweep import END, Sweep
from analytic.ski.tails import COMPETITIVE, Tail, to_delta, to_gamma

MIN_DELTA = fmpq(1, 100)
_STEPS_PER_PIECE = 16


@dataclass(frozen=True)
class Transition:
    """What changes as delta rises through this value. Counts are (below, above)."""

    delta: Certified
    change: str
    pieces: tuple[int, int]
    purchase_intervals: tuple[int, int]


class _Probe(NamedTuple):
    d: fmpq
    shape: tuple[str, ...]
    starts: list[fmpq]
    widths: list[arb]
    intervals: int
    delta: arb


class _Search:
    def __init__(self, gamma: fmpq, bits: int) -> None:
        self._gamma, self._bits = gamma, bits
        self.resolution = fmpq(1, 2**bits)

    def probe(self, d: fmpq) -> _Probe:
        sweep = Sweep([Tail(self._gamma, d)], fmpq(1), self._bits + 2 * GUARD_BITS)
        pieces = spans(sweep)
        segments = [sweep.segments[span.first] for span in pieces]
        total = sweep.value(sweep.segments[-1], END)
        return _Probe(
            d,
            tuple(
                "competitive piece"
                if segment.binding == COMPETITIVE
                else f"gap at F = {segment.level / d} delta"
                if segment.size is None
                else f"tail piece of rate {brief(segment.rate)}"
                for segment in segments
            ),
            [segment.start for segment in segments],
            [scaled_width(sweep, span.first, span.after) for span in pieces],
            purchase_intervals(sweep, pieces),
            d / widened(total, total * sweep.excess),
        )

    def brackets(self, low: _Probe, high: _Probe) -> Iterator[tuple[_Probe, _Probe]]:
        """Pairs of different shapes between low and high, no more than the resolution apart."""
        waiting = [([low], [high])] if low.shape != high.shape else []
        while waiting:
            below, above = waiting.pop()
            width = above[-1].d - below[-1].d
            if width <= self.resolution:
                yield below[-1], above[-1]
                continue
            for d in [*self._guesses(below, above), None]:
                if d is None and above[-1].d - below[-1].d > width / 2:
                    d = self._on_grid((below[-1].d + above[-1].d) / 2)
                if d is None or not below[-1].d < d < above[-1].d:
                    continue
                found = self.probe(d)
                if found.shape == above[-1].shape:
                    above = [above[-1], found]
                elif found.shape == below[-1].shape:
                    below = [below[-1], found]
                else:
                    waiting.append(([found], above))
                    above = [found]
            waiting.append((below, above))

    def _on_grid(self, d: fmpq) -> fmpq:
        return (d * 16 / self.resolution).floor() * self.resolution / 16

    def _guesses(self, below: list[_Probe], above: list[_Probe]) -> list[fmpq]:
        """Points on both sides of where a shrinking piece would vanish."""
        for side in (below, above):
            if len(side) < 2:
                continue
            far, near = side
            for before, now in zip(far.widths, near.widths, strict=True):
                if now < before:
                    zero = near.d + midpoint(now * (near.d - far.d) / (before - now))
                    if below[-1].d < zero < above[-1].d:
                        error = 4 * abs((zero - far.d) * (zero - near.d)) / near.d**2
                        error = max(error, self.resolution / 4)
                        return [self._on_grid(zero - error), self._on_grid(zero + error)]
        return []


def _describe(below: _Probe, above: _Probe) -> str:
    changes = []
    matcher = SequenceMatcher(None, below.shape, above.shape, autojunk=False)
    for _, start, stop, new_start, new_stop in (
        o for o in matcher.get_opcodes() if o[0] != "equal"
    ):
        for probe, first, after, verb in (
            (below, start, stop, "loses"),
            (above, new_start, new_stop, "gains"),
        ):
            changes += [
                f"{verb} a {probe.shape[index]} near t = {decimal(probe.starts[index], 4)}"
                for index in range(first, after)
            ]
    more = f"; and {len(changes) - 3} more" if len(changes) > 3 else ""
    return "; ".join(changes[:3]) + more


def delta_range(delta: object) -> tuple[fmpq, fmpq]:
    ends = delta.split("..") if isinstance(delta, str) else delta
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError(f"delta = {shorten(repr(delta))} is not a range: write it like 0.1..0.4")
    low, high = to_delta(ends[0]), to_delta(ends[1])
    if low >= high:
        raise InputError(f"the range {brief(low)}..{brief(high)} is empty: put the lower end first")
    return low, high


def _least_feasible(gamma: fmpq) -> fmpq:
    """For gamma < 2, one over the number of bad intervals that cover [0, 1]."""
    count, t = 0, END
    while gamma < 2 and t > 0:
        count, t = count + 1, gamma * t - 1
    return fmpq(1, count) if count else fmpq(0)


def transitions(*, gamma: object, delta: object, digits: object = None) -> list[Transition]:
    """The changes of shape for delta in (low, high), given as a pair or as 'LOW..HIGH'.

    Each one is certified. A change that is undone within one step of the scan would be missed.

    >>> transitions(gamma=2, delta="0.29..0.3", digits=15)[0].delta
    0.294651376209528
    """
    threshold, (low, high) = to_gamma(gamma), delta_range(delta)
    wanted = to_digits(digits, MAX_DIGITS)
    feasible = _least_feasible(threshold)
    least = MIN_DELTA / max(threshold - 1, fmpq(1))
    if max(low, feasible) < least:
        raise LimitError(
            f"delta = {brief(low)} is past the limit of {brief(least)}, as transitions crowd "
            "towards 0: raise the lower end"
        )
    check_solvable([Tail(threshold, high)])
    for bits in precisions(wanted, int(threshold.height_bits())):
        try:
            return list(_scan(threshold, low, high, feasible, wanted, bits))
        except PrecisionError:
            continue
    raise PrecisionError(f"{wanted} digits are still open at the cap: ask for another number")


def _scan(
    gamma: fmpq, low: fmpq, high: fmpq, feasible: fmpq, digits: int, bits: int
) -> Iterator[Transition]:
    def transition(at: Value, change: str, below: _Probe | None, above: _Probe) -> Transition:
        if not (found := rounded(at, digits)):
            raise PrecisionError
        pieces, intervals = (len(below.shape), below.intervals) if below else (0, 0)
        return Transition(
            Certified(found), change, (pieces, len(above.shape)), (intervals, above.intervals)
        )

    spread = max(gamma - 1, fmpq(1))
    start = max(low, feasible)
    # Transitions cluster as tightly as the narrowest piece is wide.
    bits += int((int(gamma.ceil()).bit_length() / (start * spread)).ceil())
    search = _Search(gamma, bits)
    with working_precision(bits + 3 * GUARD_BITS):
        first, last = (
            end / midpoint(ContinuousOptimum([Tail(gamma, end)], bits).mu) for end in (start, high)
        )
        first *= 1 + search.resolution * 2**32
        steps = 32 + int((_STEPS_PER_PIECE * (1 / first - 1 / last) / spread).ceil())
        grid = [
            1 / (1 / first + (1 / last - 1 / first) * step / steps) for step in range(steps + 1)
        ]
        if low <= feasible:
            yield transition(feasible, "becomes feasible", None, search.probe(first))
        with task("Scanning delta", steps) as advance:
            for left, right in pairwise(map(search.probe, grid if start < high else [])):
                for below, above in search.brackets(left, right):
                    at = below.delta.union(above.delta)
                    yield transition(at, _describe(below, above), below, above)
                advance(1)
