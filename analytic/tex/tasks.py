"""The work on one display. It runs in a process that can be ended, whatever the display holds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analytic.claims import chains
from analytic.claims.advice import Wording
from analytic.claims.chains import Link
from analytic.claims.claim import Claim
from analytic.claims.meaning import Read
from analytic.claims.runner import Contradiction
from analytic.claims.verdict import Verdict
from analytic.errors import InputError, shorten
from analytic.formulas.terms import GROWTHS, subterms
from analytic.tex.document import Display
from analytic.tex.tokens import MARK

_COUNTERS = set("ijkmnN")
_IN_COMMENT = Wording(f"add '{MARK} where {{}}'", beside_prose=True)


class Reading(NamedTuple):
    """A link, and the place of its sign."""

    file: str
    line: int
    link: Link

    @property
    def claim(self) -> Claim | None:
        return self.link.claim


def unread(display: Display, fault: str) -> list[Reading]:
    return [Reading(*display.places[0], Link(None, 0, 0, _in_one_line(fault)))]


def fault_in_marks(display: Display) -> str:
    """The complaint about the first comment whose conditions cannot be read, if there is one."""
    conditions: list[str] = []
    for mark in display.marks:
        conditions += [text for text in mark.conditions if text not in conditions]
        try:
            chains.check_conditions(conditions)
        except InputError as error:
            return f"{mark.place}: in this comment, {error}"
    return ""


def read(display: Display) -> list[Reading]:
    if display.fault:
        return unread(display, display.fault)
    try:
        links = chains.links(display.text, display.conditions)
    except InputError as error:
        return unread(display, str(error))
    return [
        Reading(*display.places[link.line], link._replace(error=_in_one_line(link.error or "")))
        for link in links
    ]


def _in_one_line(message: str) -> str:
    """A refusal shows the text with a caret beneath. A report quotes from the caret on."""
    cause, *rest = message.split("\n")
    if len(rest) == 2 and rest[1].strip() == "^" and (seen := rest[0][rest[1].index("^") :]):
        cause += f" (at '{seen.strip()}')"
    return shorten(cause, 400)


def judge(link: Link, deep: bool, seconds: float, marked: bool = False) -> Verdict | str:
    """The verdict, or the reason why there is none. An unmarked link gets its advice later."""
    try:
        wording = _IN_COMMENT if marked else None
        return chains.judge(link, deep=deep, seconds=seconds, wording=wording)
    except (InputError, Contradiction) as error:
        return _in_one_line(str(error))


def variables(claim: Claim) -> list[str]:
    return [name for name, sort in claim.setting.sorts().items() if sort in ("real", "integer")]


def lacks_conditions(claim: Claim, found: Verdict | str) -> bool:
    """Whether conditions from the prose might mend what was found."""
    if _compares_growth(claim) and "n" not in variables(claim):
        return False
    if isinstance(found, str):
        return _compares_growth(claim)
    failed = found.verdict == "refuted" or found.reason.startswith("undefined")
    return failed and bool(variables(claim))


def _compares_growth(claim: Claim) -> bool:
    assert isinstance(claim.statement, Read)
    return any(part.op in GROWTHS for part in subterms(claim.statement.term))


def usual_conditions(claims: Sequence[Claim]) -> Iterator[tuple[str, ...]]:
    """Guesses at what the prose assumes of these links, the likeliest first."""
    names = list(dict.fromkeys(name for claim in claims for name in variables(claim)))
    whole = [name for name in names if name in _COUNTERS]
    real = [name for name in names if name not in _COUNTERS]
    counting = [text for name in whole for text in (f"{name} integer", f"{name} >= 1")]
    if any(map(_compares_growth, claims)):
        counting.append("n -> inf")
    for form in ("{} > 0", "0 < {} < 1", "{} > 1") if real else ("",):
        yield (*counting, *map(form.format, real))


def accepted_under(display: Display, offset: int, conditions: Sequence[str], seconds: float) -> str:
    """The verdict on the link whose sign stands at `offset`, or nothing unless it is accepted."""
    try:
        links = chains.links(display.text, conditions)
    except InputError:
        return ""
    for link in links:
        if link.offset == offset and link.claim:
            verdict = judge(link._replace(rivals=()), False, seconds)
            if isinstance(verdict, Verdict) and verdict.accepted:
                return verdict.verdict
    return ""
