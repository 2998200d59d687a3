"""A sequence that meets a recurrence by construction, since no trial can test every index."""

from typing import NamedTuple

from analytic.formulas.terms import (
    ZERO,
    Term,
    conjuncts,
    literal,
    node,
    number,
    substitute,
    subterms,
    variable,
)
from analytic.numeric.arithmetic import floor
from analytic.numeric.forms import ARGUMENT, is_linear, line, replaced

_TOTAL = {"add", "sub", "mul", "neg", "exp", "abs", "min", "max", "sin", "cos", "atan"}
_KEEP_POSITIVE = {"add", "mul", "div", "sqrt", "min", "max"}
_HIGHEST_ORDER = 6


class Solution(NamedTuple):
    formula: Term
    """In ARGUMENT, the first values and the claim's other variables."""
    first_values: list[str]
    conditions: list[Term]
    """Under these, every entry has a value."""


def solution_of(condition: Term, name: str) -> Solution | None:
    """For 'for all whole k >= c: a(k + d) = a formula in earlier entries', or <= or >=."""
    if condition.op != "forall-real" or condition.args[0].op != "implies":
        return None
    index, (guard, step) = variable(condition.data[0]), condition.args[0].args
    bounds = [part for part in conjuncts(guard) if part is not node("whole", index)]
    starts = [_least(bound, index) for bound in bounds]
    if len(bounds) == len(conjuncts(guard)) or step.op not in ("eq", "le", "ge") or None in starts:
        return None
    entries = {p for p in subterms(step) if p.op == "apply" and p.args[0] is variable(name)}
    offsets = {entry: at for entry in entries if (at := _offset(entry.args[1], index)) is not None}
    if len(offsets) < len(entries) or not entries:
        return None
    oldest, newest = (pick(offsets, key=offsets.__getitem__) for pick in (min, max))
    rule, order = step.args[step.args[0] is newest], offsets[newest] - offsets[oldest]
    if ARGUMENT in condition.free or newest not in step.args or not 0 < order <= _HIGHEST_ORDER:
        return None
    if any(offsets.get(part) == offsets[newest] for part in subterms(rule)):
        return None
    start = max((s for s in starts if s is not None), default=-offsets[oldest])
    first_values = [f"{name}#{place}" for place in range(order)]
    tries = (_Needs(index, start, set(offsets), sign) for sign in ("ge", "gt"))
    if (needs := next((each for each in tries if each.suffice(rule)), None)) is None:
        return None
    conditions = needs.conditions
    conditions += [node(needs.sign, variable(v), ZERO) for v in first_values if needs.uses_sign]
    formula = _unrolled(name, rule, index, start - order, start + offsets[oldest], first_values)
    if not starts:
        # It must run backwards too. Entries there exist, but are not computed.
        hole = variable("#oldest")
        backwards = replaced(rule, oldest, hole)
        if order > 1 or needs.uses_sign or not is_linear(backwards, hole.data):
            return None
        if index.data in backwards.free:
            return None
        conditions.append(node("ne", line(backwards, hole.data)[1], ZERO))
        formula = node("provided", node("ge", variable(ARGUMENT), ZERO), formula)
    return Solution(formula, first_values, conditions)


def _unrolled(
    name: str, rule: Term, index: Term, shift: int, first: int, first_values: list[str]
) -> Term:
    """Entry `first` + j is entry j of a recursion, whose rule is used at index j + `shift`."""
    itself, place, other = variable(f"#{name}"), variable("#place"), variable("#other")
    moved = node("apply", itself, node("sub", other, number(first)))
    values = {name: Term("sequence", (moved,), ("#moved", other.data))}
    body = substitute(rule, values | {index.data: node("add", place, number(shift))})

    def after_first_values(at: Term, rest: Term) -> Term:
        for j, value in reversed(list(enumerate(first_values))):
            rest = node("if", node("le", at, number(j)), variable(value), rest)
        return rest

    recursion = Term("sequence", (after_first_values(place, body),), (itself.data, place.data))
    at = node("sub", variable(ARGUMENT), number(first))
    return after_first_values(at, node("apply", recursion, at))


def _least(bound: Term, index: Term) -> int | None:
    """The least whole number that a lower bound on the index allows."""
    if bound.op not in ("lt", "le", "gt", "ge"):
        return None
    low, high = bound.args[:: 1 if bound.op[0] == "l" else -1]
    if high is not index or (value := literal(low)) is None:
        return None
    return floor(value) + 1 if bound.op[1] == "t" else -floor(-value)


def _offset(place: Term, index: Term) -> int | None:
    if place.free != index.free or not is_linear(place, index.data):
        return None
    start, slope = map(literal, line(place, index.data))
    return int(start.p) if start is not None and start.q == 1 and slope == 1 else None


class _Needs:
    """Collects conditions under which a rule has a value at every index from `start` on.

    They may rest on each entry being 'ge' or 'gt' 0, as `sign` says, if the rule keeps that so.
    """

    def __init__(self, index: Term, start: int, entries: set[Term], sign: str) -> None:
        self._index, self._start, self._entries = index, start, entries
        self.conditions: list[Term] = []
        self.sign, self.uses_sign = sign, False

    def suffice(self, rule: Term) -> bool:
        return self.has_value(rule) and (not self.uses_sign or self._has_sign(rule, self.sign))

    def _is_constant(self, term: Term, relation: str, other: Term) -> bool:
        if self._index.data in term.free:
            return False
        self.conditions.append(node(relation, term, other))
        return True

    def has_value(self, term: Term) -> bool:
        op, args = term.op, term.args
        if term in self._entries or op == "var" or self._is_constant(term, "le", term):
            return True
        if op == "div":
            below = self._is_constant(args[1], "ne", ZERO) or self._has_sign(args[1], "gt")
            return below and self.has_value(args[0])
        if op == "pow" and (power := literal(args[1])) is not None and power.q == 1 and power > 0:
            return self.has_value(args[0])
        if op in ("pow", "sqrt", "log"):
            sign = "ge" if op == "sqrt" else "gt"
            return self._has_sign(args[0], sign) and all(map(self.has_value, args[1:]))
        return op in _TOTAL and all(map(self.has_value, args))

    def _has_sign(self, term: Term, sign: str) -> bool:
        """Whether it has a value, and that is 'ge' or 'gt' 0."""
        op, args = term.op, term.args
        if term in self._entries:
            self.uses_sign = True
            return sign in ("ge", self.sign)
        if (offset := _offset(term, self._index)) is not None:
            return self._start + offset >= (sign == "gt")
        if op in ("exp", "pow"):
            return self.has_value(term) and (op == "exp" or self._has_sign(args[0], sign))
        if self._is_constant(term, sign, ZERO):
            return True
        signs = [sign] * len(args)
        if op == "div":
            signs[1] = "gt"
        elif op == "add":  # One positive part is enough, and a constant can be asked to be that.
            signs[self._index.data not in args[0].free] = "ge"
        return op in _KEEP_POSITIVE and all(map(self._has_sign, args, signs))
