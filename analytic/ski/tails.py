"""Tail constraints, and what they allow whatever the competitive ratio."""

import heapq
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from analytic.errors import InfeasibleError, InputError, LimitError, shorten
from analytic.exact.rationals import brief, exact_text, to_rational

MAX_TAILS = 100
COMPETITIVE = -1
"""Stands for the competitiveness constraint where a tail's index could stand."""


class Tail(NamedTuple):
    """The ratio may exceed `gamma` with probability at most `delta`."""

    gamma: fmpq
    delta: fmpq

    def __str__(self) -> str:
        return f"{exact_text(self.gamma)}:{exact_text(self.delta)}"


def to_gamma(value: object) -> fmpq:
    gamma = to_rational(value, "gamma")
    if gamma <= 1:
        raise InputError(
            f"gamma = {brief(gamma)} is not above 1, the least ratio there is: give gamma > 1"
        )
    return gamma


def to_delta(value: object) -> fmpq:
    delta = to_rational(value, "delta")
    if not 0 <= delta <= 1:
        raise InputError(f"delta = {brief(delta)} is not a probability: give 0 <= delta <= 1")
    return delta


def tail_parts(tails: object) -> list[tuple[object, object]]:
    """The unread (gamma, delta) of each tail, given as a pair or as 'GAMMA:DELTA'."""
    if isinstance(tails, str) or not isinstance(tails, Iterable):
        raise InputError(f"tails = {shorten(repr(tails))} is not a list: write [(2, '0.18')]")
    pairs: list[tuple[object, object]] = []
    for tail in tails:
        parts = tail.split(":") if isinstance(tail, str) else tail
        pair = list(parts) if isinstance(parts, Iterable) else []
        if len(pair) != 2:
            raise InputError(
                f"tail {shorten(repr(tail))} is not a gamma with a delta: write it like 2:0.18"
            )
        pairs.append((pair[0], pair[1]))
        if len(pairs) > MAX_TAILS:
            raise LimitError(f"the limit is {MAX_TAILS} tails: give fewer")
    return pairs


def to_tails(tails: object) -> tuple[Tail, ...]:
    return tuple(Tail(to_gamma(gamma), to_delta(delta)) for gamma, delta in tail_parts(tails))


def essential(tails: Sequence[Tail]) -> tuple[Tail, ...]:
    """The tails that no other implies, in the order given."""
    kept: list[Tail] = []
    for tail in tails:
        implied = any(
            other != tail and other.gamma <= tail.gamma and other.delta <= tail.delta
            for other in tails
        )
        if tail.delta < 1 and not implied and tail not in kept:
            kept.append(tail)
    return tuple(kept)


def input_bits(tails: Sequence[Tail]) -> int:
    return max((int(number.height_bits()) for tail in tails for number in tail), default=0)


def binding_name(tails: Sequence[Tail], index: int) -> str:
    return "competitiveness" if index == COMPETITIVE else f"tail {tails[index]}"


class Deadline(NamedTuple):
    """By `time` the skis must have been bought with probability `mass`."""

    time: fmpq
    mass: fmpq


def deadlines(
    tails: Sequence[Tail], end: fmpq, look_back: Callable[[Tail, fmpq], fmpq]
) -> list[Deadline]:
    """What F(end) = 1 demands of earlier times, through F(x) <= delta + F(look_back(x)).

    F reaches 1 exactly when the competitive bound allows each of these. Only a gamma below 2
    gives more than one. A demand on time 0 means that the tails cannot be met.
    """
    found: list[Deadline] = []
    waiting = [(fmpq(0), end)]
    while waiting:
        spent, time = heapq.heappop(waiting)
        if spent >= 1:
            break
        if time <= 0:
            raise InfeasibleError(
                f"the tail constraints cannot be met: they leave room for a total probability of "
                f"{brief(spent)}, short of 1; raise a delta or a gamma"
            )
        if found and found[-1].time <= time:
            continue
        found.append(Deadline(time, 1 - spent))
        if len(found) > 20_000:
            raise LimitError("these tails chain over 20000 bad intervals: raise a delta")
        for tail in tails:
            if (earlier := look_back(tail, time)) < time:
                # Delta = 0 forbids every bad time at once.
                heapq.heappush(waiting, (spent + tail.delta, earlier if tail.delta else fmpq(0)))
    return found
