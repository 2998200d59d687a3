"""A place in a text, and what is known of the names in it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from analytic.errors import shorten
from analytic.formulas.lexer import Token, lone_letters, token_at
from analytic.formulas.names import MISTYPED_SIGNS, REFUSALS
from analytic.formulas.scope import Scope
from analytic.formulas.source import Source, has_italics
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import GROWTHS, STATEMENTS, Term
from analytic.formulas.text import APPROACHES

MAX_NESTING = 50
MAX_DEPTH = 120
SAYINGS = {*STATEMENTS, *GROWTHS, *APPROACHES, "sorted", "counted"}
"""The operators that say something, as they are written.

sorted(name) declares a name, and counted(member, low, high) is 'k in 1..n'. Like growth(size) for
O(size), indefinite(variable, integrand) and 'unreadable', they last only until the construction
around them is known.
"""
Link = tuple[Term, int]
"""One step of a chain, and the place of its sign."""
_NEVER_CLOSED = "this bracket is never closed: close it"


class _TooDeep(FormulaError):
    """It stands, whatever else is wrong with the brackets."""


class Factor(NamedTuple):
    """A term, with the form in which it was written."""

    term: Term
    form: str
    start: int
    end: int


@dataclass
class Surroundings:
    """What the innermost bracket, and the construction under way in it, make of a sign."""

    bracket: str = ""
    integrals: int = 0
    point: bool = False
    """After an arrow, where + and - may be sides."""
    ranging: bool = False
    """In a range, where dots are no product."""
    lists: bool = False
    """Whether a comma may join subjects, as in a, b > 0."""
    bare_names: bool = False
    """Whether a variable may stand alone, as after 'for all'."""


class Cursor:
    def __init__(self, source: Source, scope: Scope, span: tuple[int, int] | None = None) -> None:
        self.source, self.scope, self.text, self.latex = source, scope, source.text, source.latex
        self.at, self.end = span or (0, len(self.text))
        self.typeset = self.latex or has_italics(source.typed) or "^{" in source.typed
        """Whether letters side by side are a product."""
        self.here = Surroundings()
        self.nesting = 0
        self.declaring = False
        """Whether conditions are being read, which may bring in names."""
        self.chains: dict[Term, list[Link]] = {}
        self.subjects: dict[Term, tuple[Term, ...]] = {}
        """For a condition such as a, b in [0, 1], what it speaks of."""
        self.differentials: list[Term | None] = []
        """For each open integral, its variable once that has been met."""
        self.integrated: Term | None = None
        """The variable of the last integral, which [F]_a^b goes on with."""
        self.failures: list[FormulaError] | None = None
        """If a list, a side of a chain that cannot be read is recorded here and passed over."""
        self._tokens: dict[int, Token] = {}
        scope.letters |= lone_letters(self.text)

    def look(self, at: int) -> Token:
        if (token := self._tokens.get(at)) is None:
            token = self._tokens[at] = token_at(self.text, at, self.end, self.scope)
        return token

    def forget_tokens(self) -> None:
        """After a declaration, which may turn a keyword into a name."""
        self._tokens.clear()

    @property
    def token(self) -> Token:
        return self._tokens.get(self.at) or self.look(self.at)

    @property
    def kind(self) -> str:
        return (self._tokens.get(self.at) or self.look(self.at)).kind

    @property
    def following(self) -> Token:
        return self.look(self.token.end)

    @property
    def touching(self) -> bool:
        return self.token.start == self.at

    def sees(self, kind: str, *values: str) -> bool:
        token = self.token
        return token.kind == kind and (not values or token.value in values)

    def next(self) -> Token:
        token = self.token
        self.at = token.end
        return token

    def take(self, *kinds: str) -> Token | None:
        return self.next() if self.kind in kinds else None

    def expect(self, kind: str, remedy: str = "") -> Token:
        if self.kind != kind:
            raise self.unexpected(remedy)
        return self.next()

    def ahead(self, at: int | None = None) -> Iterator[Token]:
        """The tokens up to the end of the bracket, without those in inner brackets."""
        depth, token = 0, self.look(self.at if at is None else at)
        while token.kind != "END" and (depth or token.kind != "CLOSE"):
            depth -= token.kind == "CLOSE"
            if not depth:
                yield token
            depth += token.kind in ("OPEN", "PMOD")
            token = self.look(token.end)

    def holds(self, *kinds: str) -> bool:
        """Whether the bracket that opens here has such a token of its own."""
        return any(token.kind in kinds for token in self.ahead(self.token.end))

    @contextmanager
    def inside(self, bracket: str, start: int) -> Iterator[None]:
        if self.nesting >= MAX_NESTING:
            cause = f"brackets nest past the limit of {MAX_NESTING}: flatten them"
            raise _TooDeep(cause, self.source.typed, self.source.origins[start])
        outer, self.here = self.here, Surroundings(bracket)
        self.nesting += 1
        try:
            yield
        except FormulaError as error:
            # An open bracket swallows the rest, which then fails for some other reason.
            if isinstance(error, _TooDeep) or not (unclosed := self._unclosed(start)):
                raise
            raise self.error(_NEVER_CLOSED, unclosed.start) from None
        finally:
            self.here = outer
            self.nesting -= 1

    def _unclosed(self, start: int) -> Token | None:
        """The bracket that opens here, or one within it, if it lacks its partner."""
        token = self.look(start)
        opened = [token] * (token.kind == "OPEN")
        while opened and (token := self.look(token.end)).kind != "END":
            if token.kind in ("OPEN", "PMOD"):
                opened.append(token if token.kind == "OPEN" else token._replace(value="("))
            elif token.kind == "CLOSE":
                *outer, last = opened
                pair = {last.value, token.value}
                if len(pair) == 2 and pair != {"(", "["} and "void" not in pair:
                    return last if any(each.value == token.value for each in outer) else None
                opened.pop()
        return opened[-1] if opened else None

    @contextmanager
    def during(self, **changes: object) -> Iterator[None]:
        here, before = self.here, {name: getattr(self.here, name) for name in changes}
        vars(here).update(changes)
        try:
            yield
        finally:
            vars(here).update(before)

    def close(self, opening: Token, *also: str) -> Token:
        if self.kind == "END":
            raise self.error(_NEVER_CLOSED, opening.start)
        if self.kind == "CLOSE" and self.token.value not in (opening.value, *also):
            raise self.error("this bracket closes nothing of its kind: match the brackets")
        return self.expect("CLOSE")

    def note(self, text: str, about: Term | None = None) -> None:
        self.scope.notes.setdefault(text, about)

    def quote(self, start: int, end: int | None = None) -> str:
        first, last = (self.source.origins[at] for at in (start, self.at if end is None else end))
        seen = re.sub(
            r"\\(?:left|right|[bB]igg?[lr]?)\b", "", self.source.typed[first : max(last, first + 1)]
        )
        return shorten(" ".join(seen.split()), 40)

    def error(self, cause: str, position: int | None = None) -> FormulaError:
        return self.source.error(cause, self.token.start if position is None else position)

    def mistyped_sign(self, position: int) -> FormulaError | None:
        """For use once reading has failed there, since => is also an arrow."""
        for typed, meant in MISTYPED_SIGNS.items():
            start = self.text.find(typed, max(0, position - len(typed) + 1), position + len(typed))
            if start >= 0 and self.text[start - 1 : start] not in ("<", "="):
                fault = "means 'implies', and joins statements" if typed == "=>" else "is no sign"
                return self.error(f"'{typed}' {fault}: did you mean {meant}?", start)
        return None

    def unexpected(self, remedy: str = "") -> FormulaError:
        kind, value, start, end = self.token
        seen = self.quote(start, end)
        if slip := self.mistyped_sign(start):
            return slip
        if kind == "END":
            return self.error(f"the formula ends too soon: {remedy or 'complete it'}")
        if kind == "PROSE":
            return self.error(f"the word '{shorten(value)}' is not read: say it in a formula")
        if kind in ("UNKNOWN", "COMMAND") and (cause := REFUSALS.get(value.lstrip("\\"))):
            return self.error(f"'{seen}' {cause}")
        if kind in ("UNION", "MEET", "WITHOUT"):
            return self.error(
                f"'{seen}' joins sets, which are read only as ranges after 'in': write a variable "
                "for each number that depends on a set"
            )
        if kind == "UNKNOWN":
            return self.error(f"'{seen}' has no meaning in a formula: write it another way")
        if kind == "CLOSE" and not self.nesting:
            return self.error("this bracket closes nothing of its kind: match the brackets")
        if kind == "COMMA" and self.text[start - 1 : end + 1].replace(",", "").isdigit():
            remedy = "write decimals with a point, and thousands with no comma"
        return self.error(f"'{seen}' cannot stand here: {remedy or 'check the signs around it'}")

    def number(self, term: Term, start: int) -> Term:
        if term.op in SAYINGS:
            raise self.error("a number is needed here, not a statement", start)
        return self.shallow(term, start)

    def statement(self, term: Term, start: int) -> Term:
        # A defined word may stand for a statement; its use is checked once it is expanded.
        defined = term.op in ("call", "var") and term.data in self.scope
        if term.op not in SAYINGS and not defined and term.op != "unreadable":
            if self.kind in ("UNKNOWN", "PROSE", "COMMAND"):
                raise self.unexpected()
            if comma := re.compile(r"(?<=\d),(?=\d)").search(
                self.text, max(start - 1, 0), self.at + 2
            ):
                raise self.error(
                    "write decimals with a point, and thousands with no comma", comma.start()
                )
            raise self.error("this is a number, not a statement: compare it, as in x >= 0", start)
        return self.shallow(term, start)

    def shallow(self, term: Term, start: int) -> Term:
        if term.depth > MAX_DEPTH:
            raise self.error(f"operations nest past the limit of {MAX_DEPTH}: split it up", start)
        return term

    def bind(self, op: str, index: Term, parts: tuple[Term, ...], start: int) -> Term:
        if index.op != "var":
            raise self.error("a variable is needed to range over: use a letter other than e", start)
        for name in sorted(parts[-1].free):
            if not self.scope.varies_with(name, index.data):
                continue
            stem, labels = self.scope.subscripted.get(name, ("", ()))
            if self.scope.open and labels == (index.data,):
                self.scope.found[stem] = "function" if op in ("integral", "diff") else "sequence"
            else:
                raise self.error(
                    f"{name} would not change with {index.data}: write out the formula for it, "
                    "or use a sequence with one index",
                    start,
                )
        return self.shallow(Term(op, parts, (index.data,)), start)
