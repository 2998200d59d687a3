"""Claims from one typed or pasted text and its conditions."""

from collections.abc import Iterator, Sequence

from analytic.claims.asymptotics import bound_growths, side_under
from analytic.claims.claim import Claim, Definition, Setting
from analytic.claims.meaning import Language, Read
from analytic.claims.usual_limits import unbound_parts, usual_limit
from analytic.errors import InputError, LimitError
from analytic.formulas.names import COUNTERS
from analytic.formulas.notes import notes_on
from analytic.formulas.ranges import interval_of
from analytic.formulas.reading import Said, read
from analytic.formulas.scope import Conventions
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import (
    ASYMPTOTICS,
    INFINITIES,
    LIMITS,
    RANGES,
    Term,
    all_of,
    implies,
    node,
    subterms,
    variable,
)
from analytic.formulas.text import APPROACHES, to_text
from analytic.formulas.whole import needs_whole

MAX_VARIABLES = 20
MAX_CONDITIONS = 50
_COUNTING = {*COUNTERS, "N", "T"}
_OURS = Conventions()


class Text:
    """Variables are real unless a condition such as 'k integer' or the base says otherwise."""

    def __init__(
        self, statement: str, where: Sequence[str], base: Setting, conventions: Conventions = _OURS
    ) -> None:
        if len(where) > MAX_CONDITIONS:
            raise LimitError(f"the limit is {MAX_CONDITIONS} conditions: give fewer")
        self.statement, self._where, self._base = statement, where, base
        known = Language(tuple(base.definitions), for_proof=False, sorts=base.sorts())
        self.reading = read(statement, where, known.vocabulary(base.sorts()), conventions)
        own = [
            Definition(f"{name}({', '.join(word.parameters)})".removesuffix("()"), Read(word.body))
            for name, word in self.reading.words.items()
        ]
        self._definitions = (*base.definitions, *own)
        self._language = Language(self._definitions, for_proof=False, sorts=base.sorts())

    def under(self, conventions: Conventions) -> "Text":
        return Text(self.statement, self._where, self._base, conventions)

    def whole(self) -> Claim:
        """All that the text says, as one claim."""
        parts = self.reading.whole
        if not parts:
            raise InputError("a definition says nothing to check: give it as a condition")
        terms = [_statement(part) for part in parts]
        if len({part.conditions for part in parts}) == 1:
            return self.claim(parts[0]._replace(statement=all_of(*terms)))
        each = (implies(all_of(*p.conditions), term) for p, term in zip(parts, terms, strict=True))
        return self.claim(Said(all_of(*each), (), 0))

    def spoken(self) -> frozenset[str]:
        """The names in the links that could be read, and in the definitions."""
        terms = [link.statement for link in self.reading.links if isinstance(link.statement, Term)]
        terms += [word.body for word in self.reading.words.values()]
        return frozenset(name for term in terms for name in term.free)

    def notes(self, said: Said, *, conditions: bool = True) -> tuple[str, ...]:
        bodies = (word.body for word in self.reading.words.values())
        terms = [*bodies, *self.reading.conditions, *said.conditions, _statement(said)]
        return (
            *notes_on(terms, self.reading.scope, conditions=conditions),
            *self._naming(said),
            *self._in_the_limit(said)[2],
        )

    def _in_the_limit(self, said: Said) -> tuple[Term, list[Term], list[str]]:
        """The statement, its conditions and its notes, once it is settled what tends where."""
        goal, expand = _statement(said), self._language.expand
        given = list(dict.fromkeys((*self.reading.conditions, *said.conditions)))
        others = [term for term in given if term.op not in APPROACHES]
        stated = [term for term in given if term.op in APPROACHES]
        parts = [expand(part) for part in unbound_parts(goal)]
        if len(stated) == 1 and self._is_mixed(stated[0]):
            approach, name = stated[0], stated[0].args[0].data
            note = f"a link with no O or ~ is checked for every {name}, not only in the limit"
            notes = [note] * (not parts and name in goal.free)
        elif parts and not stated and (usual := usual_limit(parts, others)) is not None:
            approach, name = usual, usual.args[0].data
            fixed = sorted({other for part in parts for other in part.free} - {name})
            if self._base.given or any(self.reading.scope.varies_with(n, name) for n in fixed):
                return goal, given, []
            held = f", with {', '.join(fixed)} fixed" * bool(fixed)
            notes = [
                f"this is read as {to_text(approach)}{held}: give another limit as a condition"
            ]
        else:
            return goal, given, []
        side = side_under(expand(approach), [term for term in others if term.op != "whole"])
        bound = bound_growths(goal, name, approach.args[1], side)
        if parts and name not in expand(bound).free:
            return goal, [*others, approach], notes
        return bound, others, notes

    def _is_mixed(self, approach: Term) -> bool:
        """Whether the limit is for some links of a chain, and the others are exact."""
        links = [link.statement for link in self.reading.links if isinstance(link.statement, Term)]
        about = [link for link in links if approach.args[0].data in link.free]
        return len({not list(unbound_parts(link)) for link in about}) == 2

    def _naming(self, said: Said) -> Iterator[str]:
        """The first link of c = e/(e - 1) < 2 may only give c its meaning."""
        (first, *others), term = self.reading.links, _statement(said)
        if said is not first or not others or term.op != "eq" or term.args[1].op == "var":
            return
        name, scope = term.args[0].data, self.reading.scope
        known = name in scope or name in scope.conditioned or name in term.args[1].free
        if term.args[0].op == "var" and not known:
            yield f"the first = is checked for every {name}: if it defines {name}, write :="

    def _refuse_false_constants(self, goal: Term, given: Sequence[Term]) -> None:
        """Read as one variable, H_n would stay fixed while n tends, and H_n = O(1) would hold."""
        moving = [(p.data[0], p) for p in subterms(goal) if p.op in (*LIMITS, *ASYMPTOTICS)]
        moving += [(term.args[0].data, goal) for term in given if term.op in APPROACHES]
        for index, part in moving:
            for name in sorted(part.free - self._language.definitions.keys()):
                if self.reading.scope.varies_with(name, index):
                    stem = self.reading.scope.subscripted.get(name, (name.partition("_")[0],))[0]
                    known = f"write harmonic({index}), " * (stem == "H")
                    raise InputError(
                        f"{name} would be read as fixed while {index} tends: {known}add the "
                        f"condition '{stem} sequence' or '{name} := ...', or rename a constant"
                    )

    def claim(self, said: Said) -> Claim:
        (goal, given, _), base, reading = self._in_the_limit(said), self._base, self.reading
        self._refuse_false_constants(goal, given)
        sorts = base.sorts()
        hypotheses = []
        for part in given:
            name = part.args[0].data if part.op == "whole" and part.args[0].op == "var" else None
            if name is None or name in self._language.definitions:
                hypotheses.append(part)
            else:
                sorts[name] = "integer"
        for index in sorted(
            reading.scope.indices - self._language.expand(goal).free - base.sorts().keys()
        ):
            hypotheses = _for_each_index(index, hypotheses)
            if all(index not in term.free for term in hypotheses):
                sorts.pop(index, None)
        # 'For all n >= 1' beside a sum up to n speaks of whole n.
        for name in sorted({name for part in said.conditions for name in part.free} & _COUNTING):
            unsorted = name not in sorts and name not in reading.sorts
            if unsorted and needs_whole(self._language.expand(goal), name, sorts):
                sorts[name] = "integer"
        if reading.scope.found:
            hypotheses = [_narrowed(term, goal) for term in hypotheses]
        spoken: set[str] = set()
        for term in (*hypotheses, goal):
            free = self._language.expand(term).free
            spoken |= free
            for name in (name for name in (*_names(term), *sorted(free)) if name in free):
                inferred = "integer" if name in reading.scope.indices else "real"
                sorts.setdefault(name, reading.sorts.get(name, inferred))
        # A constant that the base offers by name is left out unless the text speaks of it.
        unused = set(base._offered) - spoken
        kept = [
            t for t in base.given if unused.isdisjoint(self._language.as_written(t, sorts).free)
        ]
        sorts = {name: sort for name, sort in sorts.items() if name not in unused}
        if len(sorts) > MAX_VARIABLES:
            raise LimitError(
                f"{len(sorts)} variables are past the limit of {MAX_VARIABLES}: use fewer"
            )

        def named(wanted: str) -> str:
            return " ".join(name for name, sort in sorts.items() if sort == wanted)

        setting = Setting(
            integers=named("integer"),
            reals=named("real"),
            sequences=named("sequence"),
            functions=named("function"),
            given=[*kept, *map(Read, hypotheses)],
            definitions=self._definitions,
        )
        return Claim("statement", Read(goal), setting)


def _statement(said: Said) -> Term:
    if isinstance(said.statement, FormulaError):
        raise said.statement
    return said.statement


def _names(term: Term) -> list[str]:
    return [part.data for part in subterms(term) if part.op == "var"]


def _for_each_index(index: str, hypotheses: list[Term]) -> list[Term]:
    """Beside a sum over i, the condition x_i > 0 is meant of every i."""
    about = [term for term in hypotheses if index in term.free]
    facts = [t for t in about if any(p.op == "call" and index in p.free for p in subterms(t))]
    if not facts or any(p.op in RANGES and index in p.free for t in about for p in subterms(t)):
        return hypotheses
    limits = [term for term in about if term not in facts]
    span = interval_of(all_of(*limits), index) if len(limits) == 2 else None
    if span and span.low_closed and span.high_closed:
        each = Term("forall", (span.low, span.high, all_of(*facts)), (index,))
    else:
        premise = all_of(node("whole", variable(index)), *limits)
        each = Term("forall-real", (implies(premise, all_of(*facts)),), (index,))
    return [*(term for term in hypotheses if term not in about), each]


def _narrowed(hypothesis: Term, goal: Term) -> Term:
    """'For all i' is about the terms that the goal has, if it has them all in one range."""
    if hypothesis.op != "forall-real" or hypothesis.args[0].op != "implies":
        return hypothesis
    index, (premise, fact) = variable(hypothesis.data[0]), hypothesis.args[0].args
    binders = [part for part in subterms(goal) if part.op in RANGES]
    spans = {binder.args[:2] for binder in binders}
    bound = {variable(binder.data[0]) for binder in binders}
    spans -= {
        (low, high) for low, high in spans if high in bound and all(low is s[0] for s in spans)
    }
    if (
        premise is not node("whole", index)
        or len(spans) != 1
        or not INFINITIES.keys().isdisjoint(*spans)
    ):
        return hypothesis
    for term, indices in ((goal, bound), (fact, {index})):
        if {part.args[0] for part in subterms(term) if part.op == "call"} - indices:
            return hypothesis
    sequences = any(part.op == "call" for part in subterms(fact))
    return Term("forall", (*spans.pop(), fact), hypothesis.data) if sequences else hypothesis
