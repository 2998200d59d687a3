"""Reads a statement together with its conditions, where no name is declared beforehand."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analytic.formulas.grammar import ranges, sentences
from analytic.formulas.grammar.cursor import Cursor
from analytic.formulas.lexer import Vocabulary, lone_letters
from analytic.formulas.parser import Passage, check_text
from analytic.formulas.rows import Rows
from analytic.formulas.scope import Conventions, Scope, Word
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import BINDERS, Term, conjuncts, node, subterms

_MAX_PASSES = 8


class Said(NamedTuple):
    """One link of a chain, or a whole statement that is no chain."""

    statement: Term | FormulaError
    conditions: tuple[Term, ...]
    """Those of its own sentence."""
    offset: int


class Reading(NamedTuple):
    links: list[Said]
    whole: list[Said]
    """The statements, with their chains unbroken."""
    conditions: list[Term]
    sorts: dict[str, str]
    """What the text declares or shows, beyond 'integer' in a condition."""
    words: dict[str, Word]
    scope: Scope


def read(
    statement: str, where: Sequence[str], vocabulary: Vocabulary, conventions: Conventions
) -> Reading:
    """An error in a condition is raised. One in the statement stands in the place of its link."""
    scope = Scope.of(vocabulary)
    scope.open, scope.conventions = True, conventions
    *given, goal = passages = [Passage(text) for text in (*_parted(where), statement)]
    for passage in passages:
        scope.letters |= lone_letters(passage.source.text)
    for _ in range(_MAX_PASSES):
        known = scope.knowledge()
        reader = _Reader(scope)
        for passage in given:
            reader.conditions_in(passage)
        reader.statements_in(goal)
        if scope.knowledge() == known:
            break
    else:
        raise FormulaError("the names here have no settled meaning: declare them", statement, 0)
    if reader.faults:
        raise reader.faults[0]
    words = {
        name: Word(word.parameters, ranges.plain(word.body)) for name, word in scope.words.items()
    }
    sorts = scope.found_sorts() | reader.sorts
    said = [link.statement for link in reader.links if isinstance(link.statement, Term)]
    own = [term for link in reader.links for term in link.conditions]
    scope.indices -= _only_bound(scope.indices, [*reader.conditions, *own, *said])
    return Reading(reader.links, reader.whole, reader.conditions, sorts, words, scope)


def _parted(where: Sequence[str]) -> Iterator[str]:
    """A semicolon outside braces ends a condition, and so any 'for all' in it."""
    for text in map(check_text, where):
        start = depth = 0
        for mark in re.finditer(r"\\.|[{};]", text):
            depth += (mark[0] == "{") - (mark[0] == "}")
            if mark[0] == ";" and depth <= 0 and text[mark.end() :].strip():
                yield from filter(None, [text[start : mark.start()].strip()])
                start = mark.end()
        yield text[start:]


def _only_bound(indices: set[str], terms: Sequence[Term]) -> set[str]:
    """An index under a sum says nothing of a variable of that name outside it."""
    parts = {part for term in terms for part in subterms(term)}
    bound = {name for part in parts if part.op in BINDERS for name in part.data} & indices
    return {name for name in bound if not any(_indexes(name, term) for term in terms)}


def _indexes(name: str, term: Term) -> bool:
    if name not in term.free or term.op == "call":
        return name in term.free
    hidden = term.op in BINDERS and name in term.data
    return any(_indexes(name, arg) for arg in (term.args[:-1] if hidden else term.args))


class _Reader:
    """One pass over the texts."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.conditions: list[Term] = []
        self.links: list[Said] = []
        self.whole: list[Said] = []
        self.sorts: dict[str, str] = {}
        self.faults: list[FormulaError] = []
        scope.forget_reading()

    def conditions_in(self, passage: Passage) -> None:
        for part in passage.rows:
            c = Cursor(passage.source, self._scope, part.span)
            c.declaring = True
            try:
                if c.kind == "END":
                    raise c.unexpected()
                self.conditions += self._assumed(c, sentences.folded(c, passage.read(part, c)))
            except FormulaError as error:
                self.faults.append(error)

    def _assumed(self, c: Cursor, conditions: Sequence[Term]) -> tuple[Term, ...]:
        scope, parts = self._scope, [part for term in conditions for part in conjuncts(term)]
        for part in list(parts):
            if part.op == "sorted" and part.data != "any":
                self.sorts[part.args[0].data] = part.data
            elif part.op == "counted":
                # The n of 'k in 1..n' is whole as surely as k is.
                ends = [
                    end.args[0] if end.op in ("add", "sub") and end.args[1].op == "num" else end
                    for end in part.args[1:]
                ]
                parts += [node("whole", end) for end in ends if end.op == "var"]
        plain = [each for part in parts for each in conjuncts(sentences.finished(c, part, 0))]
        scope.integers |= {
            p.args[0].data for p in plain if p.op == "whole" and p.args[0].op == "var"
        }
        scope.conditioned |= {name for part in parts for name in part.free}
        return tuple(plain)

    def statements_in(self, passage: Passage) -> None:
        given = {name for term in self.conditions if term.op != "whole" for name in term.free}
        for part in passage.rows:
            c = Cursor(passage.source, self._scope, part.span)
            c.failures = []
            try:
                found = list(self._sentence(passage, part, c, given))
            except FormulaError as error:
                first = [*c.failures, error][0]
                found = [(said := Said(first, (), first.position), [said])]
            self.whole += [whole for whole, _ in found]
            self.links += [link for _, links in found for link in links]

    def _sentence(
        self, passage: Passage, part: Rows, c: Cursor, given: set[str]
    ) -> Iterator[tuple[Said, list[Said]]]:
        if c.kind == "END":
            raise c.unexpected()
        found = passage.read(part, c)
        self._scope.stated |= {name for term, _ in found.said for name in term.free}
        bound = {s.data for clause in found.ranging for s in ranges.subjects_of(c, clause)}
        if found.leading and not bound.isdisjoint(given):
            # The conditions speak of another variable of that name.
            found = sentences.Sentence(
                [(term, part.span[0]) for term in sentences.folded(c, found)]
            )
        conditions = self._assumed(c, [*found.ranging, *found.conditions])

        def said(term: Term, place: int) -> Said:
            offset = passage.source.origins[place]
            try:
                return Said(
                    sentences.finished(c, c.statement(term, place), place), conditions, offset
                )
            except FormulaError as error:
                return Said(error, conditions, offset)

        for term, place in found.said:
            yield said(term, place), [said(*link) for link in c.chains.get(term, [(term, place)])]
