"""The continuous optimum with rigorous error bounds, as docs/methods.md derives them."""

from collections.abc import Sequence

from flint import arb, fmpq

from analytic.errors import LimitError
from analytic.exact.balls import Value, widened, working_precision
from analytic.exact.digits import GUARD_BITS
from analytic.exact.rationals import brief
from analytic.ski.continuous import small_delta
from analytic.ski.continuous.sweep import END, Sweep
from analytic.ski.newton import newton_from_the_left
from analytic.ski.tails import COMPETITIVE, Deadline, Tail, deadlines, essential, input_bits

MAX_DIGITS = 20_000
MIN_DELTA = fmpq(1, 20_000)
_FIRST_BITS = 200


def least_delta(gamma: fmpq) -> fmpq:
    """Below this, and above 0, a sweep would have too many pieces."""
    return MIN_DELTA / max(gamma - 1, fmpq(1))


def check_solvable(tails: Sequence[Tail]) -> list[Deadline]:
    """Refuse at once what has too many pieces or no solution."""
    found = deadlines(tails, END, lambda tail, t: tail.gamma * t - 1)
    for gamma, delta in tails:
        if 0 < delta < (least := least_delta(gamma)):
            remedy = "give a finite n"
            if len(tails) == 1:
                remedy += ", or get the ratio alone from `eval optimal-ratio` or `table`"
            raise LimitError(
                f"delta = {brief(delta)} is past the limit of {brief(least)} for gamma = "
                f"{brief(gamma)}, as the pieces number about 2/delta: {remedy}"
            )
    return found


class ContinuousOptimum:
    """`mu`, F and its integral, each exact or enclosed to about 2^-bits."""

    def __init__(self, tails: Sequence[Tail], bits: int, near: Value | None = None) -> None:
        self.tails = essential(tails)
        self._deadlines = check_solvable(self.tails)
        # The excess is measured against the smallest delta, so that costs bits too.
        extra = 16 + input_bits(self.tails)
        bits += extra

        def step_at(mu: fmpq, accuracy: int) -> arb:
            with working_precision(accuracy + GUARD_BITS):
                self.sweep = Sweep(self.tails, mu, accuracy)
                steps = []
                for time, mass in self._deadlines:
                    bound, slope = self._competitive_bound(time)
                    steps.append(((mass - bound) / slope).mid())
                return max(steps)

        if near is None and len(self.tails) == 1 and small_delta.applies(self.tails[0]):
            near = small_delta.enclosed_mu(self.tails[0], min(bits, _FIRST_BITS))
        estimate = newton_from_the_left(step_at, bits, extra, near)
        with working_precision(bits + GUARD_BITS):
            excess = self.sweep.excess
            rises, falls = [], []
            for time, mass in self._deadlines:
                # The competitive bound at `time` rises with mu at a rate of at least `time`.
                bound, _ = self._competitive_bound(time)
                rises.append(((mass - bound * (1 - excess)) / time).upper())
                falls.append(((bound - mass) / time).upper())
            distance = max(*rises, min(falls), arb(0))
            self.mu = widened(estimate, distance)
            drift = distance / estimate
            self.relative_error = (drift + excess * (1 + drift)).upper()

    def _competitive_bound(self, t: fmpq) -> tuple[arb, arb]:
        area, slope = self.sweep.area(self.sweep.holding(t), t)
        return self.sweep.mu * t + area, slope + t

    def enclose(self, approximate: arb) -> arb:
        """The optimum's value, given the sweep's value of F or of its integral."""
        return widened(approximate, approximate * self.relative_error)

    def cdf(self, t: fmpq) -> Value:
        if t < 0 or t >= END:
            return fmpq(int(t > 0))
        segment = self.sweep.holding(t)
        if segment.size is None:
            return segment.level
        value = self.sweep.value(segment, t)
        if t == segment.start and abs(value - segment.level) < self.sweep.tolerance:
            return segment.level  # F(0) = 0, or an echo of it.
        return self.enclose(value)

    def area(self, t: fmpq) -> Value:
        area, _ = self.sweep.area(self.sweep.holding(t), t)
        return fmpq(0) if area.is_zero() else self.enclose(area)

    def density(self, t: fmpq) -> Value:
        segment = self.sweep.holding(t)
        if segment.size is None:
            return fmpq(0)
        return (self.enclose(self.sweep.value(segment, t)) - segment.level + self.mu) * segment.rate

    def alpha(self, x: fmpq) -> Value:
        return 1 + (self.cdf(x) - self.area(x)) / x

    def risk(self, gamma: fmpq, x: fmpq) -> Value:
        if gamma * x - 1 >= x:
            return fmpq(0)
        binding = self.sweep.holding(x).binding
        if x < END and binding != COMPETITIVE and self.tails[binding].gamma == gamma:
            return self.tails[binding].delta
        return self.cdf(x) - self.cdf(gamma * x - 1)
