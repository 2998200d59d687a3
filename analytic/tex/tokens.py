"""LaTeX as tokens that know their line, and the ways in which a command takes its arguments."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from analytic.errors import LimitError, shorten
from analytic.tex.near_misses import is_near_miss
from analytic.tex.sources import Source

MARK = "% analytic:"
MISTYPED_MARK = f"{MARK}\n"
"""Stands for a comment that was probably meant as a MARK. No real one holds a line break."""
PARAGRAPH = r"\par"
_SPARE_TOKENS = 1_000_000

_PLAIN = r"\\(?:[A-Za-z@]+|.)|[A-Za-z0-9]+|."
_TOKEN = re.compile(
    r"(?P<mark>%+[ \t\xa0]*(?i:analytic)[ \t\xa0]*:(?P<words>[^\n]*))"
    r"|(?P<dropped>%[^\n]*(?:\n(?![ \t]*\n))?"
    r"|\\begin\s*\{(?P<raw>(?:[BL]?[Vv]erbatim|lstlisting|minted|comment|filecontents)\*?)\}"
    r".*?(?:\\end\s*\{(?P=raw)\}|\Z)"
    r"|\\(?:verb\*?|lstinline)(?P<fence>[^A-Za-z\s{\[])[^\n]{0,500}?(?P=fence)"
    r"|\\(?:url|href|lstinline)\{[^{}\n]{0,500}\})"
    r"|(?P<space>\s+|\\\n)"
    rf"|{_PLAIN}",
    re.S,
)


class Token(NamedTuple):
    """A command, a run of letters and digits, a space, one other character, or a MARK comment.

    `depth` counts the macros that it came through. A `final` token is never expanded again.
    """

    text: str
    source: Source
    line: int
    depth: int = 0
    final: bool = False

    @property
    def place(self) -> str:
        return f"{self.source.name}:{self.line}"

    @property
    def is_command(self) -> bool:
        return self.text[:1] == "\\"

    def made(self, text: str) -> list["Token"]:
        """The tokens of `text`, as if this one had expanded to them."""
        return [self._replace(text=part, final=False) for part in re.findall(_PLAIN, text, re.S)]


def tokens_of(source: Source) -> Iterator[Token]:
    line = 1
    for match in _TOKEN.finditer(source.text):
        kind, text = match.lastgroup, match[0]
        if kind is None:
            yield Token(text, source, line)
            continue
        breaks = text.count("\n")
        if kind == "mark":
            yield Token(MARK + match["words"], source, line)
        elif kind == "space":
            yield Token(PARAGRAPH if breaks > 1 else " ", source, line)
        elif is_near_miss(text):
            yield Token(MISTYPED_MARK, source, line)
        line += breaks


def joined(tokens: Iterable[Token]) -> str:
    parts = [""]
    for token in tokens:
        if parts[-1][:1] == "\\" and parts[-1][-1].isalpha() and token.text[:1].isalnum():
            parts.append(" ")
        parts.append(token.text)
    return "".join(parts)


class Stream:
    """The tokens still to be read. All that is put back is counted, so that reading ends."""

    def __init__(self) -> None:
        self._waiting: list[Token] = []
        self._allowance = _SPARE_TOKENS

    def open(self, source: Source) -> None:
        tokens = list(tokens_of(source))
        self._waiting += reversed(tokens)
        self._allowance += 2 * len(tokens)

    @contextmanager
    def only(self, source: Source) -> Iterator[None]:
        """Meanwhile nothing can be read past the end of this file."""
        waiting, self._waiting = self._waiting, []
        self.open(source)
        yield
        self._waiting = waiting

    def close(self, source: Source) -> None:
        while self._waiting and self._waiting[-1].source is source:
            self._waiting.pop()

    def push(self, tokens: Sequence[Token], cause: Token) -> None:
        self.spend(len(tokens) + 1, cause)
        self._waiting += reversed(tokens)

    def spend(self, amount: int, cause: Token) -> None:
        self._allowance -= amount
        if self._allowance < 0:
            raise endless(cause)

    def next(self) -> Token | None:
        return self._waiting.pop() if self._waiting else None

    def peek(self) -> str:
        return self._waiting[-1].text if self._waiting else ""

    def take(self, text: str) -> bool:
        """Read `text` if it comes next, perhaps after a space."""
        for skipped, token in enumerate(self._waiting[:-4:-1], 1):
            if token.text == text:
                del self._waiting[-skipped:]
                return True
            if token.text != " ":
                break
        return False

    def skip_spaces(self) -> None:
        while self.peek() == " ":
            self._waiting.pop()

    def argument(self) -> list[Token]:
        """A group without its braces, or one command or character."""
        self.skip_spaces()
        if self.take("{"):
            return self.until("}") or []
        if self.peek() in ("", "}") or self.peek().startswith(MARK):
            return []
        token = self._waiting.pop()
        if not token.is_command and len(token.text) > 1:
            self._waiting.append(token._replace(text=token.text[1:]))
            return [token._replace(text=token.text[0])]
        return [token]

    def word(self) -> str:
        return joined(self.argument()).strip()

    def optional(self) -> list[Token] | None:
        return self.until("]") if self.take("[") else None

    def until(self, *ending: str) -> list[Token] | None:
        """The tokens before `ending`, outside any group. If it never comes, nothing is read."""
        found: list[Token] = []
        depth, size = 0, len(ending)
        while depth >= 0 and (token := self.next()):
            found.append(token)
            at_end = depth == 0 and token.text == ending[-1]
            if at_end and tuple(each.text for each in found[-size:]) == ending:
                return found[:-size]
            depth += (token.text == "{") - (token.text == "}")
        if found:
            self.push(found, found[0]._replace(text="{"))
        return None


def endless(token: Token) -> LimitError:
    if not token.is_command:
        return LimitError(f"{token.place}: too many brackets are never closed: close them")
    return LimitError(
        f"{token.place}: the macro {shorten(token.text)} expands for ever, or past the limit of "
        "a million tokens: mend its definition"
    )
