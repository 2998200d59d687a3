"""Braces, and those that editors and web pages add for nothing, as in {{x}_{1}}."""

import re
from collections.abc import Iterator

from analytic.formulas.names import ACCENTS, FUNCTIONS, LETTER_COMMANDS, SIGNS, SPELLINGS
from analytic.formulas.source import Edit

_TWO_ARGUMENTS = {*SIGNS["FRACTION"], r"\overset", r"\underset", r"\stackrel", r"\textcolor"}
_LETTERS = "|".join(sorted({*LETTER_COMMANDS, *filter(str.isascii, SPELLINGS), "pi"}))
_NO_ARGUMENT = rf"\\(?:{_LETTERS}|\w+style|q?quad|right|[^A-Za-z])"
_SIGNS = {sign for signs in SIGNS.values() for sign in signs} - {r"\xrightarrow", "^", "_"}
_NAME = rf"(?:[A-Za-z]|\\(?:{_LETTERS})\b)"
_IDLE = (
    rf"\s*(?:{_NAME}|\\(?:{'|'.join(ACCENTS)})\s*(?:{_NAME}|\{{\s*{_NAME}\s*\}})"
    r"|\\(?:text|textrm|mbox|mathrm)\s*\{[^{}]*\}|\\begin\b.*\\end\s*\{\w+\*?\}"
    rf"|\\(?:{'|'.join(filter(str.isascii, FUNCTIONS))})\s*(?:[_^]\s*(?:\w|\{{[^{{}}]*\}})\s*)*"
    r"|\\[dt]?frac\s*\{\s*(?:d|\\mathrm\s*\{d\}|\\partial)\s*(?:\^\{?\d\}?)?\}\s*"
    r"\{\s*(?:d|\\mathrm\s*\{d\}|\\partial)(?:[^{}]|\{\d\})+\}"
    r"|[=<>+-]|\\[lg]eq?)\s*"
)


def group_at(text: str, at: int) -> tuple[int, int] | None:
    """Where the braces that come next start and end."""
    start = len(text) - len(text[at:].lstrip())
    depth = 0
    if text.startswith("{", start):
        for match in re.compile(r"\\.|[{}]").finditer(text, start):
            depth += {"{": 1, "}": -1}.get(match[0], 0)
            if not depth:
                return start, match.end()
    return None


def _arguments(token: str) -> int:
    if token in _TWO_ARGUMENTS:
        return 2
    takes = token in ("^", "_", "√") or (len(token) > 1 and token not in _SIGNS)
    return int(takes and not re.fullmatch(_NO_ARGUMENT, token))


def idle_braces(text: str) -> Iterator[Edit]:
    """Takes out those around the whole, or around one name, operator or piece of text."""
    opened: list[tuple[int, int]] = []
    wanted = 0
    for match in re.finditer(r"\\sqrt\s*\[[^\]]*\]|\\[A-Za-z]+\*?|\\.|[A-Za-z]{2,}|\S", text):
        if match[0] == "{":
            opened.append((match.start(), wanted))
            wanted = 0
        elif match[0] == "}" and opened:
            (start, pending), end = opened.pop(), match.end()
            content, wanted = text[start + 1 : end - 1], max(pending - 1, 0)
            wanted += content.startswith(("array", "align")) and text[start - 1] == "n"
            whole = not (text[:start] + text[end:]).strip(" \n$.,")
            whole &= not re.search(r"\\(?:over|choose|rm)\b", content)
            if not pending and (whole or re.fullmatch(_IDLE, content, re.DOTALL)):
                yield start, start + 1, " "
                yield end - 1, end, " " * text[end : end + 1].isalnum()
        else:
            wanted = max(wanted - 1, 0) if wanted > 1 else _arguments(match[0])


def as_prose(excerpt: str) -> str:
    """For quoting a passage that may begin or end inside the braces or dollars of a text."""
    text = re.sub(r"\\(?:text[a-z]*|[mh]box|tag)\*?\s*\{|(?<!\\)\$", "", excerpt)
    opened: list[int] = []
    stray = set()
    for match in re.finditer(r"\\.|[{}]", text):
        if match[0] == "{":
            opened.append(match.start())
        elif match[0] == "}" and opened:
            opened.pop()
        elif match[0] == "}":
            stray.add(match.start())
    stray.update(opened)
    return " ".join("".join(c for at, c in enumerate(text) if at not in stray).split())
