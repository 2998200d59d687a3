"""Finds a paper's displays, and the marks that govern each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

from analytic.errors import InputError, LimitError, shorten
from analytic.tex.expansion import DISPLAYS, UNEXPANDED, Expander
from analytic.tex.marks import Mark, read_mark
from analytic.tex.tokens import MARK, MISTYPED_MARK, PARAGRAPH, Token, joined

MAX_DISPLAYS = 5000

_ENVIRONMENT = re.compile(r"\\(begin|end)\{(.*)\}", re.S)
_HEADINGS = (r"\chapter", r"\section", r"\subsection", r"\subsubsection")
_PROOFS = ("proof", "pf", "IEEEproof", "proofof", "proofsketch")
_STATEMENTS = {
    *("theorem", "lemma", "proposition", "corollary", "claim", "fact", "observation", "remark"),
    *("definition", "example", "conjecture", "restatable", "thm", "lem", "prop", "cor"),
}
_MARKS_NOTHING = (
    "this comment marks no display: put it above one, or above a lemma that has one, or remove "
    "it. Formulas between single dollars are not read"
)
_NOT_DISPLAYED = (
    "this statement has no display, and formulas between single dollars are not read: put its "
    r"formula in \[ ... \], or move the comment to just above \begin{proof} to check only that"
)
_MISTYPED = (
    f"this comment is ignored, as it does not start with '{MARK}': write that, with the colon, "
    "or reword it if it is only a remark"
)


@dataclass(frozen=True)
class Display:
    """`places` has the file and line of each line of `text`. `fault` says why it is unreadable.

    One with no `text` is a gap: a place where the author asked for a check that cannot be made.
    """

    text: str
    places: tuple[tuple[str, int], ...]
    marks: tuple[Mark, ...] = ()
    fault: str = ""

    @property
    def conditions(self) -> list[str]:
        return list(dict.fromkeys(text for mark in self.marks for text in mark.conditions))


class _Spot(NamedTuple):
    token: Token
    displays_before: int


@dataclass
class _Scope:
    name: str
    start: _Spot
    waiting_before: int
    marks: list[Mark] = field(default_factory=list)


def displays_in(path: Path) -> list[Display]:
    """In the order of reading, with the gaps, and without those marked `skip`."""
    found = _Walk(Expander(path)).displays()
    if not any(display.text for display in found):
        raise InputError(
            f"'{path}' has no displayed formula: give the main file of the paper, and put what is "
            r"to be checked in \[ ... \], equation or align"
        )
    kept = [display for display in found if not any(mark.skip for mark in display.marks)]
    if not any(display.text for display in kept):
        raise InputError(f"every display of '{path}' is marked 'skip': remove one such comment")
    return kept


class _Walk:
    def __init__(self, expander: Expander) -> None:
        self._expander = expander
        self._tokens = iter(expander)
        self._found: list[Display] = []
        self._scopes: list[_Scope] = []
        self._statements = set(_STATEMENTS)
        self._unused: dict[Mark, _Spot] = {}
        self._mistyped: list[_Spot] = []
        self._undisplayed: list[tuple[_Spot, list[Mark]]] = []
        self._waiting: list[Mark] = []
        self._adjacent: list[Mark] = []
        self._for_next_proof: list[Mark] = []
        self._by_label: dict[str, list[Mark]] = {}
        self._end_of_display = ""

    def displays(self) -> list[Display]:
        for token in self._tokens:
            text = token.text
            if text in (" ", PARAGRAPH):
                continue
            if text.startswith(MARK):
                self._adjacent += self._mark(token)
                continue
            match = _ENVIRONMENT.fullmatch(text) if token.is_command else None
            if match and match[1] == "begin" and match[2] not in DISPLAYS:
                self._begin(match[2], token)
                continue
            self._waiting += self._adjacent
            self._adjacent = []
            if match and match[1] == "begin":
                self._display(token, text, rf"\end{{{match[2]}}}")
            elif match and match[2] == "document" and token.source.parent is None:
                break
            elif match:
                self._end(match[2])
            elif text == "$" or token.is_command:
                self._prose(token)
        return self._with_gaps()

    def _spot(self, token: Token) -> _Spot:
        return _Spot(token, len(self._found))

    def _with_gaps(self) -> list[Display]:
        gaps = [(spot, _MARKS_NOTHING) for spot in self._unused.values()]
        gaps += [(spot, _MISTYPED) for spot in self._mistyped]
        for spot, marks in self._undisplayed:
            # A comment that marks nothing at all has its own report.
            if any(mark not in self._unused for mark in marks):
                gaps.append((spot, _NOT_DISPLAYED))
        found = list(self._found)
        gaps.sort(key=lambda gap: (gap[0].displays_before, gap[0].token.line))
        for (token, before), fault in reversed(gaps):
            place = token.source.name, token.line
            found.insert(before, Display("", (place,), (Mark(token.place),), fault))
        return found

    def _prose(self, token: Token) -> None:
        text, stream = token.text, self._expander.stream
        if text == r"\[":
            self._display(token, r"\[", r"\]")
        elif text == "$" and stream.peek() == "$":
            stream.next()
            self._display(token, r"\[", "$")
        elif text == "$":
            self._skip_inline()
        elif text in _HEADINGS:
            self._for_next_proof = []
        elif text in (r"\newtheorem", r"\declaretheorem", r"\spnewtheorem"):
            stream.take("*")
            stream.optional()
            self._statements.add(stream.word())
        elif text == r"\label" and self._scopes and self._scopes[-1].marks:
            self._by_label[stream.word()] = self._scopes[-1].marks

    def _skip_inline(self) -> None:
        depth = 0
        for token in self._tokens:
            depth += (token.text == "{") - (token.text == "}")
            if token.text.startswith(MARK):
                self._waiting += self._mark(token)
            elif token.text == PARAGRAPH or depth < 0 or (token.text == "$" and depth == 0):
                return
            elif _opens_display(token):
                self._put_back(token)
                return

    def _put_back(self, token: Token) -> None:
        """For the main loop to meet. An environment has opened or closed its group already."""
        undo = {"begin": r"\endgroup", "end": r"\begingroup"}
        match = _ENVIRONMENT.fullmatch(token.text)
        before = token.made(undo[match[1]]) if match else []
        self._expander.stream.push([*before, token._replace(final=True)], token)

    def _mark(self, token: Token) -> list[Mark]:
        if token.text == MISTYPED_MARK:
            self._mistyped.append(self._spot(token))
            return []
        if token.place == self._end_of_display:
            raise InputError(
                f"{token.place}: this comment follows a display on the same line, but marks the "
                "next one: move it to the line above the display that it is for"
            )
        words = token.made(token.text.removeprefix(MARK))
        words = list(takewhile(lambda word: word.text != "%", words))
        if sum((word.text == "{") - (word.text == "}") for word in words):
            raise InputError(f"{token.place}: the braces in this comment do not match: mend them")
        words = self._expander.expanded(words, token)
        if fault := _unexpanded(words):
            raise InputError(f"{token.place}: {fault}")
        if (mark := read_mark(token.place, words)) is None:
            return []
        if not mark.skip:
            self._unused[mark] = self._spot(token)
        return [mark]

    def _begin(self, name: str, token: Token) -> None:
        marks, self._adjacent = self._adjacent, []
        if name.rstrip("*") in _PROOFS:
            marks = [*self._marks_of_what_is_proved(name), *marks]
        if name.rstrip("*") in (*_PROOFS, *self._statements):
            self._for_next_proof = []
        self._scopes.append(_Scope(name, self._spot(token), len(self._waiting), marks))

    def _marks_of_what_is_proved(self, name: str) -> list[Mark]:
        stream = self._expander.stream
        title = joined(stream.argument() if name == "proofof" else stream.optional() or [])
        if label := re.search(r"ref\*?\s*\{([^{}]*)\}", title):
            return self._by_label.get(label[1].strip(), [])
        names_another = name == "proofof" or re.search(r"\bof\b.*\d", title)
        return [] if names_another else self._for_next_proof

    def _end(self, name: str) -> None:
        if any(scope.name == name for scope in self._scopes[-20:]):
            while (scope := self._scopes.pop()).name != name:
                pass
            if name.rstrip("*") in _PROOFS:
                self._for_next_proof = []
                return
            if scope.marks:
                self._for_next_proof = scope.marks
            if scope.start.displays_before == len(self._found):
                self._without_display(scope)

    def _without_display(self, scope: _Scope) -> None:
        """Its marks go on to the proof, whose verdicts could be taken for the statement's."""
        marks = list(scope.marks)
        if scope.name.rstrip("*") in self._statements:
            marks += self._waiting[scope.waiting_before :]
        if not any(mark.skip for mark in marks):
            self._undisplayed.append((scope.start, marks))

    def _display(self, first: Token, opening: str, closing: str) -> None:
        if len(self._found) == MAX_DISPLAYS:
            raise LimitError(
                f"{first.place}: past the limit of {MAX_DISPLAYS} displays: verify a part at a time"
            )
        self._end_of_display = ""
        self._expander.set_math(True)
        tokens = [first._replace(text=opening), *self._body(closing)]
        self._expander.set_math(False)
        fault = _unexpanded(tokens)
        if tokens[-1].text != closing or len(tokens) == 1:
            fault = (
                f"the display is never closed: end it with {'$$' if closing == '$' else closing}"
            )
        elif closing == "$":
            tokens[-1] = tokens[-1]._replace(text=r"\]")
        self._end_of_display = tokens[-1].place
        marks = (*(mark for scope in self._scopes for mark in scope.marks), *self._waiting)
        self._waiting = []
        for mark in marks:
            self._unused.pop(mark, None)
        lines = [
            (place, joined(line))
            for place, line in groupby(tokens, lambda token: (token.source.name, token.line))
        ]
        places, texts = zip(*lines, strict=True)
        self._found.append(Display("\n".join(texts), places, marks, fault))

    def _body(self, closing: str) -> Iterator[Token]:
        """Up to `closing`, or up to something that cannot stand in a display."""
        stream, inner = self._expander.stream, 0
        for token in self._tokens:
            text = token.text
            match = _ENVIRONMENT.fullmatch(text)
            if match and match[2] not in DISPLAYS:
                inner += 1 if match[1] == "begin" else -1
            if text == closing and (text != "$" or stream.peek() == "$"):
                if text == "$":
                    stream.next()
                yield token
                return
            if inner < 0 or _opens_display(token) or (text, closing) == (PARAGRAPH, "$"):
                self._put_back(token)
                return
            if text.startswith(MARK):
                self._waiting += self._mark(token)
            elif text != PARAGRAPH and not (match and self._expander.defines(text)):
                yield token


def _opens_display(token: Token) -> bool:
    return token.text == r"\[" or token.text.removeprefix(r"\begin{")[:-1] in DISPLAYS


def _unexpanded(tokens: Sequence[Token]) -> str:
    for token in tokens:
        if token.text.startswith(UNEXPANDED):
            name = shorten(token.text.removeprefix(UNEXPANDED))
            return f"only TeX could tell what {name} stands for here: write it out"
    return ""
