"""Joins the rows of a display into sentences, and takes out the remarks beside them."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analytic.errors import shorten
from analytic.formulas.braces import as_prose
from analytic.formulas.lexer import Token, token_at
from analytic.formulas.source import Source

Span = tuple[int, int]
_JOINS = {
    *("RELATION", "DEFINES", "NAMES", "PLUS", "TIMES", "OVER", "IMPLIES", "IFF", "AND", "OR"),
    *("IN", "TO", "MOD", "PMOD"),
}
_CONDITIONS = {"FORALL", "FOR", "IF", "WHERE", "EXISTS", "AS", "SUCH"}
_PAUSES = {"COMMA", "STOP", "GAP"}
_REASONS = re.compile(
    r"by|since|because|using|from|see|via|due|per|according|applying|cf|def\w*|ref|eq\w*|lemma|which",
    re.IGNORECASE,
)
_OPENERS = re.compile(
    r"so|thus|hence|therefore|note|that|we|have|get|obtain|see|recall|clearly|observe|also|now"
    r"|finally|moreover|furthermore|consequently|it|follows|know|holds",
    re.IGNORECASE,
)
_BROKEN_AT_SIGN = re.compile(
    r"(?:[-+(]|\\cdot|\\times)\s*\\\\|\\\\(?:\s|\\column|\\quad)*(?:[-+=<>)]|\\cdot|\\times|\\[lg]e)"
)
_LIMITING = re.compile(
    r"large|small|enough|sufficiently|unless|except|eventually|prime|probability|whp|wp"
)


class Rows(NamedTuple):
    """One statement, in one row or several."""

    span: Span
    asides: tuple[Span, ...] = ()
    """Conditions that stand beside its inner rows."""
    notes: tuple[tuple[str, int], ...] = ()
    """On its remarks, each with its place."""


class _Piece(NamedTuple):
    """A token, or a bracket with all that it holds."""

    kind: str
    start: int
    end: int
    tokens: Sequence[Token]


def _pieces(text: str, idle: list[Span]) -> Iterator[_Piece]:
    token = token_at(text, 0, len(text), ())
    brackets: list[str] = []
    held: list[Token] = []
    while token.kind != "END":
        if token.kind in ("OPEN", "PMOD"):
            stack = bool(held) and held[-1].value == "substack"
            brackets.append("cases" if stack else token.value)
        elif token.kind == "CLOSE" and brackets:
            brackets.pop()
        elif token.kind in ("ROW", "GAP") and brackets and brackets[-1] != "cases":
            # Rows that no sign joins are the entries of a matrix.
            broken = _BROKEN_AT_SIGN.search(text, max(0, token.start - 12), token.end + 40)
            if token.kind == "GAP" or broken:
                idle.append((token.start, token.end))
        held.append(token)
        token = token_at(text, token.end, len(text), ())
        if not brackets or token.kind == "END":
            yield _Piece(held[0].kind, held[0].start, held[-1].end, held)
            held = []


def _trimmed(row: Sequence[_Piece]) -> list[_Piece]:
    kept = [i for i, piece in enumerate(row) if piece.kind not in _PAUSES]
    return list(row[kept[0] : kept[-1] + 1]) if kept else []


def _is_remark(rest: Sequence[_Piece], after_gap: bool, aligned: bool) -> bool:
    """Whether the rest of a row only says why, or numbers it."""
    first = rest[0]
    tokens = (
        first.tokens[1:] if first.kind == "OPEN" and first.tokens[0].value in "([" else first.tokens
    )
    if not tokens or any(
        t.kind == "PROSE" and _LIMITING.fullmatch(t.value) for p in rest for t in p.tokens
    ):
        return False
    lead, words = tokens[0], any(token.kind in ("PROSE", "UPRIGHT") for token in tokens)
    if (lead.kind == "PROSE" and _REASONS.fullmatch(lead.value)) or lead.value == "because":
        return True
    if lead.kind in _CONDITIONS:
        return lead.kind == "AS" and all(t.kind != "TO" for piece in rest for t in piece.tokens)
    if first.kind == "OPEN":
        label = all(
            t.kind in ("NUMBER", "CLOSE", "STOP", "WORD", "TIMES") or t.value in ("star", "dagger")
            for t in tokens
        )
        prose = any(token.kind == "PROSE" for token in tokens)
        return len(rest) == 1 and (prose or (after_gap and (words or (label and len(tokens) < 5))))
    prose = any(piece.kind == "PROSE" for piece in rest)
    prose &= first.kind == "PROSE" or all(piece.tokens[0].value != "column" for piece in rest)
    return after_gap and aligned and (prose or (words and len(rest) == 1))


def _without_remark(
    source: Source, row: list[_Piece], aligned: bool
) -> tuple[list[_Piece], list[tuple[str, int]]]:
    for i, piece in enumerate(row):
        after_gap = i > 0 and row[i - 1].kind == "GAP"
        spaced = i == 0 or row[i - 1].end < piece.start
        may_start = piece.kind in ("PROSE", "AS") or after_gap or (piece.kind == "OPEN" and spaced)
        stated = any(before.kind in _JOINS for before in row[:i]) or (i == 0 and aligned)
        if piece.kind != "GAP" and may_start and stated and _is_remark(row[i:], after_gap, aligned):
            if i and _trimmed(row[:i]) and _trimmed(row[:i])[-1].kind in _JOINS:
                continue
            states = any(
                t.kind in ("RELATION", "IN", "PROPERTY") for later in row[i:] for t in later.tokens
            )
            seen = source.typed[source.origins[piece.start] : source.origins[row[-1].end]]
            seen = shorten(as_prose(seen), 40)
            note = f"the remark '{seen}' is not taken as a condition: write 'for' if it is one"
            return _trimmed(row[:i]), [(note, piece.start)] * states
    return row, []


def _continues(
    source: Source, before: Sequence[_Piece], row: Sequence[_Piece], indented: bool
) -> bool:
    kinds = [piece.kind for piece in row]
    if (
        kinds[0] in _JOINS
        or kinds[0] in ("THEN", "DOTS")
        or before[-1].kind in {*_JOINS, "MINUS", "COLON", "THEN"}
    ):
        return True
    if kinds[0] != "MINUS":
        return False
    if "RELATION" not in kinds or all(piece.kind != "RELATION" for piece in before) or indented:
        return True
    if "GAP" in kinds[: kinds.index("RELATION") + 2]:
        return False
    raise source.error(
        "this row may go on from the last or start anew: align it with &", row[0].start
    )


def _idle_gaps(row: Sequence[_Piece]) -> Iterator[Span]:
    """Those beside an operator only make room."""
    solid = [(i, piece) for i, piece in enumerate(row) if piece.kind != "GAP"]
    for (i, left), (j, right) in itertools.pairwise(solid):
        spaced_minus = right.kind == "MINUS" and [p.kind for p in row[j + 1 : j + 2]] == ["GAP"]
        joined = left.kind in {*_JOINS, *_CONDITIONS, "MINUS"} or right.kind in _JOINS
        if j > i + 1 and (joined or spaced_minus):
            yield left.end, right.start


def _aside(row: Sequence[_Piece], idle: Sequence[Span]) -> int:
    """Where the conditions beside a row of a chain begin."""
    for i, piece in enumerate(row):
        parts = piece.kind == "GAP" and not any(start <= piece.start < end for start, end in idle)
        if i and (parts or piece.kind in _CONDITIONS):
            return i - (row[i - 1].kind == "COMMA")
    return len(row)


def _side_by_side(row: Sequence[_Piece]) -> Iterator[Sequence[_Piece]]:
    """Statements that share a row, each with conditions of its own."""
    kinds, start = [piece.kind for piece in row], 0

    def conditioned(part: Sequence[str]) -> bool:
        sign = part.index("RELATION") if "RELATION" in part else len(part)
        return _CONDITIONS.isdisjoint(part[:sign]) and not _CONDITIONS.isdisjoint(part[sign:])

    for i in (i for i, kind in enumerate(kinds[1:], 1) if kind == "GAP"):
        first = i + 1 + (kinds[i + 1 : i + 3] == ["AND", "GAP"]) * 2
        left = list(itertools.takewhile(lambda kind: kind != "RELATION", kinds[first:]))
        formula = len(left) > 1 and {*_PAUSES, "SUB", "IN", "AND", "BAR"}.isdisjoint(left)
        parted = kinds[i - 1] in ("COMMA", "STOP") or first > i + 1
        if formula and parted and conditioned(kinds[start:i]) and conditioned(kinds[first:]):
            yield row[start:i]
            start = first
    yield row[start:]


def sentences(source: Source) -> tuple[Source, list[Rows]]:
    """The text with nothing between the rows of a sentence, and where each sentence lies."""
    if not source.latex:
        return source, [Rows((0, len(source.text)))]
    idle: list[Span] = []
    rows: list[list[_Piece]] = [[]]
    for piece in _pieces(source.text, idle):
        if piece.kind == "ROW":
            rows.append([])
        else:
            rows[-1].append(piece)
    found: list[Rows] = []
    before: list[_Piece] = []
    for written in (part for row in rows for part in _side_by_side(row)):
        row = _trimmed(written)
        while not found and len(row) > 1 and _only_opens(row[0]):
            row = _trimmed(row[1:])
        row, notes = _without_remark(source, row, len(rows) > 1)
        if not row:
            continue
        idle += _idle_gaps(row)
        conditions = row[0].kind in _CONDITIONS and not any(
            p.kind in ("COLON", "THEN") for p in row
        )
        if found and (conditions or _continues(source, before, row, written[0].kind == "GAP")):
            (start, end), asides, earlier = found.pop()
            cut = _aside(before, idle)
            if (
                cut < len(before)
                and row[0].kind in ("RELATION", "PLUS", "MINUS", "TIMES", "IFF", "IMPLIES")
                and before[0].kind not in _CONDITIONS
            ):
                asides, end = (*asides, (before[cut].start, end)), before[cut].start
            idle.append((end, row[0].start))
            found.append(Rows((start, row[-1].end), asides, (*earlier, *notes)))
        else:
            found.append(Rows((row[0].start, row[-1].end), (), tuple(notes)))
        before = row
    return source.blanked(idle), found or [Rows((0, len(source.text)))]


def _only_opens(piece: _Piece) -> bool:
    """Such as 'hence' or an arrow, which tie a statement to what came before."""
    word = piece.tokens[0].value
    return (
        piece.kind in ("THEN", "IMPLIES", "IFF")
        or word == "therefore"
        or (piece.kind == "PROSE" and bool(_OPENERS.fullmatch(word)))
    )
