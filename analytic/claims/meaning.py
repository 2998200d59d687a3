"""From a claim's text to terms with every definition written out."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache

from analytic.claims.asymptotics import bound_growths, side_under
from analytic.claims.claim import Claim, Definition
from analytic.errors import InputError, shorten
from analytic.formulas.arguments import evaluating, without_idle_tests
from analytic.formulas.kinds import require
from analytic.formulas.lexer import Vocabulary
from analytic.formulas.parser import parse, parse_statement
from analytic.formulas.terms import (
    BINDERS,
    INFINITIES,
    STATEMENTS,
    Term,
    apply,
    conjuncts,
    substitute,
    subterms,
    variable,
)
from analytic.formulas.text import APPROACHES, to_text
from analytic.formulas.whole import settled

_parse = lru_cache(maxsize=4096)(parse)


class Read(str):
    """Text that carries the term it was printed from, so that nothing reads it a second time."""

    term: Term

    def __new__(cls, term: Term) -> "Read":
        text = super().__new__(cls, to_text(term))
        text.term = term
        return text

    def __reduce__(self) -> tuple[type["Read"], tuple[Term]]:
        return Read, (self.term,)


class Language:
    """Reads text under some definitions.

    For instances, a word with a solver becomes an 'oracle'. For proofs it becomes its formula.
    """

    def __init__(
        self,
        definitions: tuple[Definition, ...],
        *,
        for_proof: bool,
        sorts: Mapping[str, str] | None = None,
    ) -> None:
        self._sorts = sorts or {}
        self.definitions = {definition.name: definition for definition in definitions}
        self._for_proof = for_proof
        self._bodies: dict[str, Term] = {}
        self._open: list[str] = []
        self._defined = {d.name: "function" if d.parameters else "real" for d in definitions}
        self._expanded: dict[tuple[Term, tuple[str, ...]], Term] = {}

    def vocabulary(self, sorts: Mapping[str, str]) -> Vocabulary:
        """The one scope rule: a variable hides a definition, and either hides a built-in name."""
        kinds = {**self._defined, **sorts}
        functions = frozenset([n for n, kind in kinds.items() if kind in ("sequence", "function")])
        integers = frozenset([n for n, kind in sorts.items() if kind == "integer"])
        return Vocabulary(frozenset(kinds) - functions, functions, integers)

    def _parsed(self, text: str, sorts: Mapping[str, str]) -> Term:
        return text.term if isinstance(text, Read) else _parse(text, self.vocabulary(sorts))

    def as_written(self, text: str, sorts: Mapping[str, str]) -> Term:
        return settled(self._parsed(text, sorts), sorts, self.expand)

    def read(self, text: str, sorts: Mapping[str, str], kind: str | None = None) -> Term:
        """`kind` is number, point (a number or an infinity), statement, sequence or function."""
        return self.meant(self._parsed(text, sorts), sorts, kind)

    def meant(self, written: Term, sorts: Mapping[str, str], kind: str | None = None) -> Term:
        term = settled(self.expand(written), sorts, lambda part: part)
        if unknown := sorted(term.free - sorts.keys()):
            raise InputError(
                f"'{unknown[0]}' is not declared in '{shorten(to_text(written))}': "
                "add it to the setting's integers, reals, sequences or functions"
            )
        require(term, kind, sorts)
        return without_idle_tests(term, sorts)

    def formula(self, name: str) -> Term | None:
        """A definition's formula as it was written."""
        definition = self.definitions[name]
        formula = definition.formula
        if callable(formula) and not hasattr(formula, "free_symbols"):
            formula = formula()
        if formula is None:
            return None
        if not isinstance(formula, str):
            from analytic.formulas.symbolic import from_sympy

            if not hasattr(formula, "free_symbols"):
                raise InputError(f"the formula of '{name}' is not text or sympy: put it in quotes")
            return from_sympy(formula)
        # A parameter that the formula applies, as in f(t), is a sequence; products need their *.
        applied = set(re.findall(r"(?<![\\\w])([A-Za-z]\w*)\(", formula))
        own = {p: "sequence" if p in applied else "real" for p in definition.parameters}
        return self._parsed(formula, {**self._sorts, **own})

    def expand(self, term: Term, bound: tuple[str, ...] = ()) -> Term:
        if self._open:  # Inside a definition, its own name means something else.
            return self._expand(term, bound)
        if (found := self._expanded.get((term, bound))) is None:
            found = self._expanded[term, bound] = self._expand(term, bound)
        return found

    def _expand(self, term: Term, bound: tuple[str, ...]) -> Term:
        if term.op in BINDERS:
            outer = [self.expand(arg, bound) for arg in term.args[:-1]]
            # A derivative at its own variable lets the definitions vary with it.
            in_place = term.op == "diff" and term.args[0] is variable(term.data[0])
            in_place &= term.data[0] not in self.definitions
            body = self.expand(term.args[-1], bound if in_place else (*bound, *term.data))
            return Term(term.op, (*outer, body), term.data)
        args = tuple(self.expand(arg, bound) for arg in term.args)
        if term.op not in ("call", "var"):
            return Term(term.op, args, term.data)
        if term.data in self.definitions and term.data not in bound:
            return self._use(self.definitions[term.data], args, bound)
        if len(args) > 1:
            raise InputError(f"{term.data} takes one argument, not {len(args)}: define it first")
        return apply(variable(term.data), *args) if args else term

    def _use(self, definition: Definition, args: tuple[Term, ...], bound: tuple[str, ...]) -> Term:
        name, parameters = definition.name, definition.parameters
        if len(args) not in (len(parameters), len(parameters) - 1):
            raise InputError(f"{name} has {len(args)} arguments here: write {definition.signature}")
        if name in self._open:
            leading = tuple(map(variable, parameters[:-1]))
            same = args[: len(leading)] == leading and all(
                bound.count(p) == 1 for p in parameters[:-1]
            )
            if name != self._open[-1] or not parameters or not same:
                raise InputError(f"{name} is circular: it may recur in its last argument only")
            itself = variable(f"#{name}")
            return apply(itself, args[-1]) if len(args) == len(parameters) else itself
        body, values = self._body(definition), dict(zip(parameters, args, strict=False))
        if captured := sorted(body.free.intersection(bound) - set(parameters)):
            raise InputError(
                f"{name} depends on {captured[0]}, which is also an index or parameter where it is "
                "used: rename one of them"
            )
        for parameter, value in values.items():
            if value in INFINITIES and parameter not in body.free:
                raise InputError(f"inf is not a number, so {name} has no value there: use a limit")
            if value not in INFINITIES and (
                parameter != parameters[-1] or f"#{name}" not in body.free
            ):
                body = evaluating(body, parameter, value)
        if len(args) == len(parameters) and f"#{name}" not in body.free:
            return substitute(body, values)
        index = values.pop(parameters[-1], None)
        sequence = substitute(Term("sequence", (body,), (f"#{name}", parameters[-1])), values)
        return sequence if index is None else apply(sequence, index)

    def _body(self, definition: Definition) -> Term:
        name = definition.name
        if name not in self._bodies:
            computed = definition.compute is not None and not self._for_proof
            formula = None if computed else self.formula(name)
            if formula is None:
                inputs = [*definition.parameters, *definition.reads.replace(",", " ").split()]
                self._bodies[name] = Term("oracle", tuple(map(variable, inputs)), name)
            else:
                self._open.append(name)
                try:
                    self._bodies[name] = self.expand(formula, tuple(definition.parameters))
                finally:
                    self._open.pop()
        return self._bodies[name]


class Meaning:
    """A claim's hypotheses and statement, as terms for proofs or for instances."""

    def __init__(self, claim: Claim, *, for_proof: bool) -> None:
        self.claim, self.sorts = claim, claim.setting.sorts()
        self._declared = dict(self.sorts)
        self.language = Language(
            tuple(claim.setting.definitions), for_proof=for_proof, sorts=self._declared
        )
        self._tending: tuple[str, Term, str] | None = None
        approaches = [t for t in map(self.as_written, claim.setting.given) if t.op in APPROACHES]
        self.hypotheses = [
            self._read(text)
            for text in claim.setting.given
            if self.as_written(text) not in approaches
        ]
        if approaches:
            self._let_tend(*approaches)
        self.statement = self._read(claim.statement)
        if self._tending and self._tending[0] in self.statement.free:
            raise InputError(
                f"'{to_text(approaches[0])}' goes with O, o, Theta, Omega or ~, and "
                f"{self._tending[0]} stands outside them: write limit(...) for a limit"
            )

    def _let_tend(self, approach: Term, *more: Term) -> None:
        """The variable becomes bound in the statement, so it is no variable of the claim."""
        if more:
            raise InputError(f"'{to_text(more[0])}' is a second limit: let one variable tend")
        name, point = approach.args[0].data, approach.args[1]
        if self.sorts.get(name) == "integer" and point not in INFINITIES:
            raise InputError(f"a whole {name} may tend to inf only: declare it real")
        self._tending = name, point, side_under(self.language.expand(approach), self.hypotheses)
        parts = [part for term in self.hypotheses for part in conjuncts(term)]
        self.hypotheses = [part for part in parts if name not in part.free]
        self.sorts.pop(name, None)

    def _read(self, text: str) -> Term:
        term = self.language.meant(self.as_written(text), self._declared)
        if term.op not in STATEMENTS and term.op != "oracle":
            parse_statement(text, self.language.vocabulary(self._declared))
            raise InputError(f"'{shorten(text)}' is not a statement: compare it with something")
        return term

    @cached_property
    def operators(self) -> set[str]:
        return {part.op for term in [*self.hypotheses, self.statement] for part in subterms(term)}

    def as_written(self, text: str) -> Term:
        term = self.language.as_written(text, self._declared)
        if self._tending is None:
            return term
        return settled(bound_growths(term, *self._tending), self._declared, self.language.expand)
