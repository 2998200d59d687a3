"""Seeded instances that go for the edges: small values, boundaries, the huge and the tiny."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial as bind
from itertools import chain, count, islice
from random import Random
from typing import TypeVar, cast

from flint import fmpq

from analytic.evidence.equations import Equations
from analytic.evidence.problem import Instance
from analytic.evidence.supplied import supplied_instances
from analytic.evidence.trial import Trial
from analytic.exact.balls import Value, magnitude, midpoint
from analytic.formulas.terms import BINDERS, RANGES, RELATIONS, Term, literal, node, subterms
from analytic.numeric.arithmetic import Undefined, Unknown, is_exact
from analytic.numeric.evaluator import Evaluator, Values
from analytic.numeric.forms import identity, mentions
from analytic.numeric.truth import Truth

_SIMPLE = [fmpq(p, q) for p, q in ((0, 1), (1, 1), (2, 1), (-1, 1), (3, 1), (1, 2), (4, 1))]
_SIMPLE += [fmpq(p, q) for p, q in ((-2, 1), (5, 1), (3, 2), (-1, 2), (1, 10), (10, 1), (1, 3))]
_MOST_LANDMARKS = 24
_COMPLETIONS = 6
_WORK_OF_A_REPEAT = 5
_WORK_IN_VAIN = 4000

Found = TypeVar("Found")


def _distinct(values: Iterable[fmpq]) -> list[fmpq]:
    return list({identity(value): value for value in values}.values())


def _by_size(n: int) -> tuple[int, bool]:
    return abs(n), n < 0


def _needed(term: Term, partial: Instance) -> Instance:
    values = {name: partial[name] for name in term.free if name in partial}
    return partial if any(isinstance(value, Term) for value in values.values()) else values


class Sampler:
    def __init__(self, trial: Trial, random: Random) -> None:
        self._trial, self._random = trial, random
        problem = trial.problem
        self._sorts, self._conditions = problem.sorts, problem.conditions
        self._answers: dict[object, object] = {}
        self._next: dict[tuple[str, ...], str | None] = {}
        self.equations = Equations(trial)
        self._slow = {name for name, term in self.equations.fixed.items() if mentions(term, RANGES)}
        parts = [p for term in (*self._conditions, problem.statement) for p in subterms(term)]
        self._differences = [
            node("sub", *part.args) if part.op in RELATIONS else part
            for part in dict.fromkeys(parts)
            if part.op in (*RELATIONS, "add", "sub")
            and part.free <= self._sorts.keys()
            and not mentions(part, {*BINDERS, "oracle"})
        ]
        constants = (literal(part) for part in parts)
        self._constants = list(
            dict.fromkeys(c for c in constants if c and c.height_bits() < 10_000)
        )

    def instances(self) -> Iterator[Instance | None]:
        """Without end, unless the setting's own instances run out. None is a dead end."""
        if self._trial.problem.instances is None:
            yield from islice(self._simplest({}), 400)
            while True:
                yield self._completed({}) or self._completed({}, alike=True)
        for partial in supplied_instances(self._trial.problem, self._random):
            if len(partial) == len(self._sorts):
                yield partial
                continue
            yield from islice(self._simplest(partial), _COMPLETIONS // 2)
            yield from (self._completed(partial) for _ in range(_COMPLETIONS // 2))

    def _next_variable(self, partial: Instance) -> str | None:
        if (chosen := tuple(partial)) not in self._next:
            self._next[chosen] = self._choose_variable(partial)
        return self._next[chosen]

    def _choose_variable(self, partial: Instance) -> str | None:
        missing = [name for name in self._sorts if name not in partial]
        ready = [name for name in missing if self.equations.can_fix(name, partial)]
        free = [name for name in missing if name not in self.equations.fixed]
        # One that takes a sum waits, since the others may yet rule out a long range.
        quick = [name for name in ready if name not in self._slow]
        return next(iter(quick + free + ready + missing), None)

    def with_formulas(self, instance: Instance) -> Instance | None:
        """The instance with each variable that a hypothesis fixes computed again."""
        kept = {name: v for name, v in instance.items() if name not in self.equations.fixed}
        return self._completed(kept)

    def _fixed(self, name: str, partial: Instance) -> list[object] | None:
        if not self.equations.can_fix(name, partial):
            return None
        return self.equations.values(name, partial, lambda: self._landmarks(name, partial))

    def _once(self, term: Term, partial: Instance, compute: Callable[[], Found]) -> Found:
        """The same few values of a term's variables come again and again."""
        key = term, *map(identity, map(partial.get, term.free))
        if key not in self._answers:
            self._answers[key] = compute()
        else:
            self._trial.work += _WORK_OF_A_REPEAT
        return cast(Found, self._answers[key])

    def _allows(self, name: str, partial: Instance) -> bool:
        def may_hold(condition: Term) -> bool:
            try:
                needed = _needed(condition, partial)
                truth = self._trial.compute(needed, 128, lambda e, at: e.truth(condition, at))
            except Undefined:
                return False
            except Unknown:
                return True
            return truth is not Truth.FALSE

        return all(
            self._once(condition, partial, bind(may_hold, condition))
            for condition in self._conditions
            if name in condition.free and condition.free <= partial.keys()
        )

    def _landmarks(self, name: str, partial: Instance) -> list[fmpq]:
        """Where a difference that is linear in the variable vanishes, bounds included."""
        relevant = (
            d for d in self._differences if name in d.free and d.free - partial.keys() == {name}
        )
        found = (
            self._once(d, partial, bind(self._zero_of, d, name, _needed(d, partial)))
            for d in islice(relevant, _MOST_LANDMARKS)
        )
        return _distinct(x for x in found if x is not None)

    def _zero_of(self, difference: Term, name: str, partial: Instance) -> fmpq | None:
        def samples(evaluator: Evaluator, at: Values) -> list[Value]:
            return [evaluator.value(difference, {**at, name: x}) for x in (2, 3, 5)]

        try:
            a, b, c = self._trial.compute(partial, 256, samples)
        except (Undefined, Unknown):
            return None
        bend = (c - b) - 2 * (b - a)
        if not (b - a > 0 or b - a < 0) or bend > 0 or bend < 0:
            return None
        root = 2 - (fmpq(a) if is_exact(a) else a) / (b - a)
        if is_exact(root):
            return root
        return midpoint(root) if root.is_finite() and abs(magnitude(root)) < 10_000 else None

    def _simplest(self, partial: Instance) -> Iterator[Instance | None]:
        """Instances in order of the total rank of their values."""
        options: dict[tuple[object, ...], list[object]] = {}

        def ranked(so_far: Instance, total: int) -> Iterator[Instance]:
            if (name := self._next_variable(so_far)) is None:
                yield from [so_far] * (total == 0)
                return
            if self._trial.is_late or self._trial.work > give_up:
                return
            key = tuple([identity(so_far.get(n)) for n in self._sorts if n not in partial])
            if key not in options:
                options[key] = self._simple_values(name, so_far)
            for rank, value in enumerate(options[key][: total + 1]):
                yield from ranked({**so_far, name: value}, total - rank)

        # Roots are dear, and only simple values can meet a further equation as well.
        patience = _WORK_IN_VAIN * (10 if self.equations.has_roots else 1)
        for total in range(60 if len(self._sorts) - len(partial) < 3 else 8):
            give_up = self._trial.work + patience
            for instance in ranked(partial, total):
                yield instance
                give_up = self._trial.work + patience
            if self._trial.work > give_up:
                return

    def _simple_values(self, name: str, partial: Instance) -> list[object]:
        if (fixed := self._fixed(name, partial)) is not None:
            return [v for v in fixed if self._allows(name, {**partial, name: v})]
        marks = self._landmarks(name, partial)
        values = [*_SIMPLE, *marks, *(mark + step for mark in marks for step in (1, -1, 2))]
        values += [(a + b) / 2 for a, b in zip(sorted(marks), sorted(marks)[1:], strict=False)]
        values += self._constants[:10]
        if self._sorts[name] == "integer":
            values = list(map(fmpq, sorted({int(v.floor()) for v in values}, key=_by_size)))
        return [v for v in _distinct(values) if self._allows(name, {**partial, name: v})]

    def _completed(self, partial: Instance, *, alike: bool = False) -> Instance | None:
        """With `alike`, the reals are of one size, as they must be to share a sum or a norm."""
        instance = dict(partial)
        shares = max(len(self._sorts), 1)
        size = self._random.choice([fmpq(1), *self._constants]) / shares if alike else 0
        while (name := self._next_variable(instance)) is not None:
            fixed = self._fixed(name, instance)
            if fixed is not None and len(fixed) > 1:
                fixed = self._random.sample(fixed, len(fixed))
            candidates = self._random_values(name, instance) if fixed is None else iter(fixed)
            if size and fixed is None and self._sorts[name] == "real":
                near = (size * fmpq(self._random.randint(10, 150), 100) for _ in range(2))
                candidates = chain(near, candidates)
            allowed = (
                v for v in islice(candidates, 30) if self._allows(name, {**instance, name: v})
            )
            if (value := next(allowed, None)) is None:
                return None
            instance[name] = value
        return instance

    def _random_values(self, name: str, partial: Instance) -> Iterator[fmpq]:
        random, marks = self._random, self._landmarks(name, partial)
        anchors = [fmpq(0), *marks, *marks, *(v for v in partial.values() if isinstance(v, fmpq))]
        for _ in count():
            anchor, sign = random.choice(anchors), random.choice((1, 1, -1))
            ordinary = fmpq(random.randint(1, 400), random.choice((1, 4, 7, 10, 30, 100, 400)))
            kind = random.randrange(10)
            if kind < 3:
                value = anchor + sign * ordinary
            elif kind < 5:
                value = anchor + (random.choice(anchors) - anchor) * fmpq(random.randint(0, 60), 60)
            elif kind == 5:
                value = anchor + sign * fmpq(
                    random.randint(1, 9), 10 ** random.choice((1, 2, 3, 4, 6, 12, 40))
                )
            elif kind == 6:
                value = anchor + sign * random.randint(1, 9) * 10 ** random.choice(
                    (2, 3, 4, 6, 9, 15, 40, 400)
                )
            elif kind == 7:
                constant = random.choice(self._constants or [ordinary])
                scale = random.choice((1, 1, 2, fmpq(1, 2), constant, constant**-2))
                value = random.choice((0, anchor)) + sign * constant * scale
            else:
                value = anchor + sign * random.randint(0, 12)
            yield fmpq(value.floor()) if self._sorts[name] == "integer" else value
