"""From a claim's text to terms with every definition written out."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache

from analytic.claims.claim import Claim, Definition
from analytic.errors import InputError, shorten
from analytic.formulas.lexer import Vocabulary
from analytic.formulas.names import FUNCTIONS, KEYWORDS
from analytic.formulas.parser import parse, parse_statement
from analytic.formulas.terms import (
    BINDERS,
    CONNECTIVES,
    QUANTIFIERS,
    STATEMENTS,
    Term,
    apply,
    substitute,
    subterms,
    variable,
)
from analytic.formulas.text import to_text

_parse = lru_cache(maxsize=4096)(parse)


class Language:
    """Reads text under some definitions.

    For instances, a word with a solver becomes an 'oracle'. For proofs it becomes its formula.
    """

    def __init__(self, definitions: tuple[Definition, ...], *, for_proof: bool) -> None:
        self.definitions = {definition.name: definition for definition in definitions}
        self._for_proof = for_proof
        self._bodies: dict[str, Term] = {}
        self._open: list[str] = []

    def vocabulary(self, sorts: Mapping[str, str], text: str) -> Vocabulary:
        functions = {name for name, sort in sorts.items() if sort == "sequence"}
        functions.update(re.findall(r"sequences\s+(\w+)", text))
        words = {name for name, d in self.definitions.items() if not d.parameters}
        functions.update(self.definitions.keys() - words)
        return Vocabulary(frozenset(sorts) | words, frozenset(functions))

    def as_written(self, text: str, sorts: Mapping[str, str]) -> Term:
        return _parse(text, self.vocabulary(sorts, str(text)))

    def read(self, text: str, sorts: Mapping[str, str], kind: str | None = None) -> Term:
        term = self.expand(self.as_written(text, sorts))
        if unknown := sorted(term.free - sorts.keys()):
            raise InputError(
                f"'{unknown[0]}' is not declared in '{shorten(text)}': "
                "add it to the setting's integers, reals or sequences"
            )
        found = _kind(term, {name for name, sort in sorts.items() if sort == "sequence"})
        if kind not in (None, found):
            raise InputError(f"'{shorten(text)}' is a {found}, but a {kind} is needed here")
        return term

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
        # A name that the formula applies, as in f(t), is a sequence; products need their *.
        applied = set(re.findall(r"(?<![\\\w])([A-Za-z]\w*)\(", formula)) - {*FUNCTIONS, *KEYWORDS}
        sorts = dict.fromkeys(definition.parameters, "real") | dict.fromkeys(applied, "sequence")
        return self.as_written(formula, sorts)

    def expand(self, term: Term, bound: tuple[str, ...] = ()) -> Term:
        if term.op in BINDERS:
            outer = [self.expand(arg, bound) for arg in term.args[:-1]]
            body = self.expand(term.args[-1], (*bound, *term.data))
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


def _kind(term: Term, sequences: set[str]) -> str:
    """'number', 'statement' or 'sequence', once every part is found to be in its place."""
    op = term.op
    if op == "var":
        return "sequence" if term.data in sequences else "number"
    wanted = ["statement" if op in CONNECTIVES else "number"] * len(term.args)
    if op in QUANTIFIERS or op == "forall-sequences":
        wanted[-1] = "statement"
    elif op in ("if", "apply"):
        wanted[0] = "statement" if op == "if" else "sequence"
    for place, (arg, kind) in enumerate(zip(term.args, wanted, strict=True), 1):
        inner = sequences
        if op in BINDERS and place == len(term.args):
            inner = sequences - set(term.data)
            inner |= {term.data[0]} if "sequence" in op else set()
        found = _kind(arg, inner)
        if found != kind and "oracle" not in (op, arg.op):
            raise InputError(
                f"'{shorten(to_text(arg))}' is a {found}, but a {kind} is needed: check its use"
            )
    return "statement" if op in STATEMENTS else "sequence" if op == "sequence" else "number"


class Meaning:
    """A claim's hypotheses and statement, as terms for proofs or for instances."""

    def __init__(self, claim: Claim, *, for_proof: bool) -> None:
        self.claim, self.sorts = claim, claim.setting.sorts()
        self.language = Language(tuple(claim.setting.definitions), for_proof=for_proof)
        *self.hypotheses, self.statement = map(self._read, [*claim.setting.given, claim.statement])

    def _read(self, text: str) -> Term:
        term = self.language.read(text, self.sorts)
        if term.op not in STATEMENTS and term.op != "oracle":
            parse_statement(text, self.language.vocabulary(self.sorts, text))
            raise InputError(f"'{shorten(text)}' is not a statement: compare it with something")
        return term

    @cached_property
    def operators(self) -> set[str]:
        return {part.op for term in [*self.hypotheses, self.statement] for part in subterms(term)}

    def as_written(self, text: str) -> Term:
        return self.language.as_written(text, self.sorts)
