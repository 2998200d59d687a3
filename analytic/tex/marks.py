"""The `% analytic:` comment. Its syntax is a stored format, described in docs/tex.md."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from analytic.errors import InputError, shorten
from analytic.tex.tokens import Token, joined

FORMAT_VERSION = 1
"""A file may state `% analytic: format 1`. One that does not is read as version 1."""
_WORDS = "where", "check", "skip"


@dataclass(frozen=True)
class Mark:
    place: str
    conditions: tuple[str, ...] = ()
    skip: bool = False


def read_mark(place: str, tokens: Sequence[Token]) -> Mark | None:
    """From the words after the colon. None if they only state the format."""
    items = [item for item in _items(tokens) if item]
    first = items[0].lower() if items else ""
    if version := re.fullmatch(r"format\b\s*(.*)", first):
        if version[1] != str(FORMAT_VERSION):
            raise InputError(
                f"{place}: the comments are in format '{shorten(version[1])}', and this release "
                f"reads format {FORMAT_VERSION}: upgrade analytic"
            )
        if len(items) > 1:
            raise InputError(f"{place}: 'format' shares its comment: give it a line of its own")
        return None
    if re.match(r"skip\b", first):
        return Mark(place, skip=True)
    if (word := re.match(r"[a-z]{4,}(?=\s+\w|$)", first)) and word[0] not in _WORDS:
        alike = [known for known in _WORDS if known[0] == word[0][0]]
        for meant in get_close_matches(word[0], alike, cutoff=0.75):
            raise InputError(f"{place}: '{word[0]}' is no word of a comment: did you mean {meant}?")
    conditions = (re.sub(r"(?i)^(?:check\b\s*)?(?:(?:where|let)\b\s*)?", "", i) for i in items)
    return Mark(place, tuple(filter(None, conditions)))


def _items(tokens: Sequence[Token]) -> Iterator[str]:
    """Split at semicolons. An interval such as [0, 1) shows why only braces can be counted."""
    start = depth = 0
    for index, token in enumerate(tokens):
        depth += (token.text == "{") - (token.text == "}")
        if token.text == ";" and depth <= 0:
            yield joined(tokens[start:index]).strip()
            start = index + 1
    yield joined(tokens[start:]).strip()
