"""The hunt for a counterexample, in phases that each have a budget."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice, takewhile
from random import Random
from typing import NamedTuple

from flint import fmpq

from analytic.evidence.instances import Sampler
from analytic.evidence.problem import Instance, IsProvable, Problem
from analytic.evidence.trial import HELD, Assistant, Result, Trial
from analytic.formulas.terms import Term
from analytic.numeric.evaluator import MAX_WORK
from analytic.numeric.forms import identity

INSTANCES = 60
_WORK = 80_000
_SCANNED_INTEGERS = 1500
_MOST_UNSETTLED = 4
"""Of each kind, kept for the prover's help."""
_HOPELESS = 12
"""So many instances out of reach, and none in reach, end a phase."""


@dataclass
class Evidence:
    counts: Counter[str] = field(default_factory=Counter)
    first: dict[str, tuple[Instance, Result]] = field(default_factory=dict)
    """The first instance with each kind of result."""
    held: list[Instance] = field(default_factory=list)
    is_met: bool = False
    """Whether some instance rigorously meets the hypotheses."""
    timed_out: bool = False

    def add(self, instance: Instance, result: Result) -> None:
        self.counts[result.kind] += 1
        self.first.setdefault(result.kind, (instance, result))
        self.is_met |= result.met
        if result.kind in HELD:
            self.held.append(instance)

    def copy(self) -> "Evidence":
        return replace(self, counts=self.counts.copy(), first=dict(self.first), held=self.held[:])


class Findings(NamedTuple):
    """All that a search on a setting's own instances carries from its first phase to the next."""

    evidence: Evidence
    unsettled: list[tuple[Instance, Result]]
    known: set[Term]
    ties_in_a_row: int


class Search:
    """Budgets count work, so every run sees the same instances unless its time runs out."""

    def __init__(self, problem: Problem, effort: int = 1) -> None:
        self.problem, self.trial, self.evidence = problem, Trial(problem), Evidence()
        self._effort, self._sorts = effort, problem.sorts
        self._random = Random(f"analytic {problem.name}")
        self._sampler = Sampler(self.trial, self._random)
        self._stream = self._sampler.instances()
        self._seen: set[tuple[object, ...]] = set()
        self._unsettled: list[tuple[Instance, Result]] = []
        self._work_limit, self._most_work = 0, _WORK * effort // 20
        self._stop: Callable[[], bool] = lambda: False
        self.evidence.is_met = not problem.hypotheses

    @property
    def refuted(self) -> bool:
        return "failed" in self.evidence.first

    @property
    def findings(self) -> Findings:
        return Findings(self.evidence, self._unsettled, self.trial.known, self.trial.ties_in_a_row)

    def adopt(self, findings: Findings) -> None:
        """In place of `sample`, where another process has done that."""
        self.evidence, self._unsettled, self.trial.known, self.trial.ties_in_a_row = findings

    def _allow(self, seconds: float) -> None:
        self.trial.deadline = time.monotonic() + seconds

    def _may_continue(self) -> bool:
        if self.trial.is_late:
            self.evidence.timed_out = True
            return False
        return not self.refuted and self.trial.work < self._work_limit and not self._stop()

    def _try(self, instance: Instance) -> Result:
        self._sampler.equations.vouch(instance)
        # An instance that the search invents may not take all the work from the others.
        invented = self.problem.instances is None and self.evidence.held
        self.trial.most_work = self._most_work if invented else MAX_WORK
        result = self.trial.run(instance)
        if (
            result.kind == "likely"
            and not self.evidence.is_met
            and self.evidence.counts["likely"] < 4
        ):
            result = self.trial.run(instance, thorough=True)
        return result

    def _test(self, instances: Iterable[Instance | None], most: int, work: int) -> None:
        evidence = self.evidence
        goal, self._work_limit = len(evidence.held) + most, self.trial.work + work * self._effort
        if self.refuted:
            return
        for instance in islice(instances, 30 * most):
            key = None if instance is None else tuple(map(identity, map(instance.get, self._sorts)))
            if instance is not None and key is not None and key not in self._seen:
                self._seen.add(key)
                result = self._try(instance)
                evidence.add(instance, result)
                unsettled = result.kind in ("close", "unsure", "doubtful", "likely") or (
                    result.kind == "open" and _is_moderate(instance)
                )
                if unsettled and evidence.counts[result.kind] <= _MOST_UNSETTLED:
                    self._unsettled.append((instance, result))
            hopeless = evidence.is_met and not evidence.held and evidence.counts["open"] > _HOPELESS
            if (
                not self._may_continue()
                or len(evidence.held) >= goal
                or hopeless
                or not self._sorts
            ):
                return

    def sample(self, seconds: float = 60, most: int = INSTANCES) -> None:
        """The search that every claim gets, proved or not."""
        self._allow(seconds)
        self._test(self._stream, most * self._effort, _WORK * most // INSTANCES)

    def dig(self, seconds: float = 60, stop: Callable[[], bool] = lambda: False) -> None:
        """The further search for a claim that has no proof. It ends early if `stop()`."""
        self._allow(seconds)
        self._stop, self._most_work = stop, _WORK * self._effort // 4
        self._look_closer()
        if self._sorts and self.problem.instances is None:
            from analytic.evidence.descent import Descent

            descent = Descent(self.trial, self._sampler, self._random, self._may_continue)
            phases: list[tuple[Iterable[Instance | None], int, int]] = [
                (self._stream, 4 * INSTANCES, _WORK),
                (descent.special_points(), 200, _WORK),
                (descent.tight_points(), 300, 8 * _WORK),
                (self._stream, 8 * INSTANCES, 2 * _WORK),
                (descent.far_points(), 40, _WORK),
                (self._integers(), _SCANNED_INTEGERS, 2 * _WORK),
            ]
            for instances, most, work in phases:
                if not (self.evidence.timed_out and self.trial.is_late) and not stop():
                    self._test(instances, most * self._effort, work)
        self._stop = lambda: False

    def _look_closer(self) -> None:
        """A quantifier over reals that passed on samples may yet fail between them."""
        if self.problem.operators.isdisjoint({"forall-real", "exists-real"}):
            return
        self._work_limit = self.trial.work + 2 * _WORK * self._effort
        for instance in self.evidence.held[: 12 * self._effort]:
            if self._may_continue():
                result = self.trial.run(instance, thorough=True)
                self.evidence.is_met |= result.met
                if result.kind in ("failed", "undefined"):
                    self.evidence.add(instance, result)

    def try_points(self, points: Sequence[Instance], seconds: float) -> None:
        """Each as it is, and then with its equations solved again, as it may have been rounded."""
        self._allow(seconds)
        if self._sorts and self.problem.instances is None:
            whole = [name for name, sort in self._sorts.items() if sort == "integer"]
            complete = (p for p in points if p.keys() == self._sorts.keys())
            exact = (p for p in complete if all(p[name].q == 1 for name in whole))
            self._test(chain(exact, map(self._admissible, points)), 2 * len(points), _WORK)

    def confirm(
        self, is_provable: IsProvable, suspects: Sequence[Instance], seconds: float
    ) -> None:
        """Tests the prover's suspects, and asks it about the instances that stayed open."""
        self.try_points(suspects, seconds)
        assistant = Assistant(is_provable, self.trial.deadline)
        evidence = self.evidence
        self._unsettled.sort(key=lambda pair: pair[1].kind not in ("close", "doubtful"))
        for instance, before in self._unsettled:
            if self.refuted or self.trial.is_late or (before.kind == "likely" and evidence.is_met):
                continue
            result = self.trial.run(instance, thorough=True, prover=assistant)
            evidence.is_met |= result.met
            if result.kind not in (before.kind, "late") and before.kind != "likely":
                evidence.counts[before.kind] -= 1
                evidence.add(instance, result)

    def _admissible(self, values: Instance) -> Instance | None:
        known = {name: value for name, value in values.items() if name in self._sorts}
        whole = all(v.q == 1 for name, v in known.items() if self._sorts[name] == "integer")
        return self._sampler.with_formulas(known) if whole else None

    def _integers(self) -> Iterator[Instance | None]:
        for base in self.evidence.held[:1]:
            for step in range(1, _SCANNED_INTEGERS * self._effort):
                for name in (name for name, sort in self._sorts.items() if sort == "integer"):
                    yield self._admissible({**base, name: base[name] + step})

    def simplify(self, seconds: float = 60) -> None:
        """Trade the counterexample for one with shorter numbers, while one still fails."""
        if self.problem.instances is not None:
            return
        self._allow(seconds)
        limit = self.trial.work + _WORK
        names = [name for name in self._sorts if name not in self._sampler.equations.fixed]
        for name in names * min(len(names), 2):
            instance, _ = self.evidence.first["failed"]
            for value in _simpler(instance[name], whole=self._sorts[name] == "integer"):
                if self.trial.work > limit or self.trial.is_late:
                    return
                candidate = self._admissible({**instance, name: value})
                if candidate is not None and (result := self._try(candidate)).kind == "failed":
                    self.evidence.first["failed"] = candidate, result
                    break


def _is_moderate(instance: Instance) -> bool:
    """Huge numbers that balls cannot reach are out of the prover's reach too."""
    return all(v.height_bits() < 64 for v in instance.values() if isinstance(v, fmpq))


def _simpler(value: object, *, whole: bool) -> Iterator[fmpq]:
    if not isinstance(value, fmpq):
        return
    sign, size = (-1 if value < 0 else 1), abs(value)
    small = range(41)
    # An odd neighbour, since a failure may need one.
    large = (d * 10**e + odd for e in range(1, 130) for d in (1, 2, 5) for odd in range(1 + whole))
    yield from (fmpq(sign * n) for n in sorted({*small, *large}) if n < size)
    tiny = (fmpq(1, 10**e) for e in range(130))
    yield from (sign * power for power in takewhile(lambda power: power > size > 0, tiny))
    order = (value.p.bit_length() - value.q.bit_length()) * 3 // 10
    for places in range(-order - 1, 0 if whole else 60 - order):
        unit = fmpq(10) ** -places
        if (value / unit).q == 1:
            return
        ends = (value / unit).floor() * unit, (value / unit).ceil() * unit
        for end in sorted(ends, key=lambda end: abs(end - value)):
            if unit < size > small[-1] if places < 0 else end.height_bits() < value.height_bits():
                yield end
