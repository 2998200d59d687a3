"""Verifies a paper's source: reads its displays, judges each link, and advises on the unmarked."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeVar

from analytic.claims.claim import Claim
from analytic.claims.sandbox import GaveUp
from analytic.claims.standing import EXCLUDE_IT
from analytic.claims.verdict import Verdict
from analytic.errors import InputError
from analytic.tex import tasks
from analytic.tex.claim import LinkClaim
from analytic.tex.document import Display, displays_in
from analytic.tex.lanes import Budget, Lanes, open_lanes
from analytic.tex.tasks import Reading
from analytic.tex.tokens import MARK
from analytic.tex.verdict import LinkVerdict
from analytic.time_limits import CHECK_SECONDS

UNMARKED_SECONDS = 100
"""For all the unmarked displays of a paper together."""
_FIRST_TRY = 0.7
"""The part of that time after which the rest is kept for trying conditions."""
_READING_SECONDS = 30

Found = TypeVar("Found")


class _Link(NamedTuple):
    id: str
    display: Display
    reading: Reading
    display_number: int


class _Advice(NamedTuple):
    """The one comment for a display, and the verdict of each link that it mends, by id."""

    comment: str
    mended: Mapping[str, str]


def _links(displays: Sequence[Display], readings: Sequence[Sequence[Reading]]) -> list[_Link]:
    """Each is named by its place, and numbered if an earlier link has the same."""
    links, seen = [], Counter[str]()
    for number, (display, found) in enumerate(zip(displays, readings, strict=True)):
        for reading in found:
            place = f"{reading.file}:{reading.line}"
            seen[place] += 1
            id = place if seen[place] == 1 else f"{place}#{seen[place]}"
            if reading.claim:
                name = re.sub(r"[^\w.-]+", "-", id, flags=re.ASCII).lstrip("._-")
                claim = replace(reading.claim, id=name, source=place)
                reading = reading._replace(link=reading.link._replace(claim=claim))
            links.append(_Link(id, display, reading, number))
    return links


def _check_marks(displays: Sequence[Display]) -> None:
    for display in {display.marks: display for display in displays}.values():
        if fault := tasks.fault_in_marks(display):
            raise InputError(fault)


def marked_claims(path: Path) -> list[Claim]:
    displays = [display for display in displays_in(path) if display.marks]
    if not displays:
        raise InputError(f"'{path}' marks no display: put a '{MARK} where ...' comment above one")
    _check_marks(displays)
    claims: list[Claim] = []
    for link in _links(displays, list(map(tasks.read, displays))):
        if link.reading.claim is None:
            raise InputError(f"{link.id}: {link.reading.link.error}")
        claims.append(LinkClaim.of(link.reading.link))
    return claims


def verify_manuscript(path: Path, *, deep: bool, seconds: float | None) -> list[LinkVerdict]:
    """With `seconds`, each link gets that limit, and the paper as a whole has none."""
    displays = displays_in(path)
    _check_marks(displays)
    with open_lanes(len(displays)) as lanes:
        if verdicts := _Run(lanes, deep, seconds).verdicts(displays):
            return verdicts
    raise InputError(f"the displays of '{path}' only give definitions: add one that makes a claim")


class _Run:
    def __init__(self, lanes: Lanes, deep: bool, seconds: float | None) -> None:
        self._lanes, self._deep, self._seconds = lanes, deep, seconds

    def verdicts(self, displays: Sequence[Display]) -> list[LinkVerdict]:
        links = _links(displays, self._lanes.map("Reading displays", self._read, displays))
        marked = [link for link in links if link.reading.claim and link.display.marks]
        unmarked = [link for link in links if link.reading.claim and not link.display.marks]
        found = self._each("Checking marked links", partial(self._judge, None), marked)
        whole = Budget(UNMARKED_SECONDS, self._lanes.count)
        first = Budget(UNMARKED_SECONDS * _FIRST_TRY, self._lanes.count)
        found |= self._each("Trying unmarked links", partial(self._judge, first), unmarked)
        outcomes = {link.id: getattr(found[link.id], "verdict", "") for link in unmarked}
        unsettled = [link for link in unmarked if outcomes[link.id] not in ("proved", "checked")]
        groups = [list(group) for _, group in groupby(unsettled, lambda k: k.display_number)]
        # Conditions most often mend a link that has no counterexample.
        groups.sort(key=lambda group: all(outcomes[link.id] == "refuted" for link in group))
        given = self._lanes.map("Trying conditions", partial(self._advise, whole, found), groups)
        advice = {k.id: each for group, each in zip(groups, given, strict=True) for k in group}
        return [_located(link, found.get(link.id), advice.get(link.id)) for link in links]

    def _each(
        self, title: str, work: Callable[[_Link, int], Found], links: Sequence[_Link]
    ) -> dict[str, Found]:
        results = self._lanes.map(title, work, links)
        return {link.id: result for link, result in zip(links, results, strict=True)}

    def _read(self, display: Display, _: int) -> list[Reading]:
        found = self._lanes.call("read", display, seconds=_READING_SECONDS)
        if isinstance(found, GaveUp):
            return tasks.unread(display, f"{found}; split the display")
        return list(found)

    def _judge(self, budget: Budget | None, link: _Link, left: int) -> Verdict | str:
        seconds = self._seconds or (budget.share(left) if budget else CHECK_SECONDS)
        if not seconds:
            return (
                "not tried, as the time for unmarked displays ran out; mark it, or give --timeout"
            )
        marked = bool(link.display.marks)
        found: Verdict | str | GaveUp = self._lanes.call(
            "judge", link.reading.link, self._deep, seconds, marked, seconds=_hard_limit(seconds)
        )
        return f"{found}; try a longer --timeout" if isinstance(found, GaveUp) else found

    def _advise(
        self, budget: Budget, found: Mapping[str, Verdict | str], links: list[_Link], left: int
    ) -> _Advice:
        """For the open links of one display: the first of the guesses that mend the most."""
        names = dict.fromkeys(name for link in links for name in tasks.variables(_claim(link)))
        blank = f"where <conditions on {', '.join(names)}>" if names else "check"
        best = _Advice(f"{MARK} {blank}", {})
        failing = [link for link in links if tasks.lacks_conditions(_claim(link), found[link.id])]
        for conditions in tasks.usual_conditions(list(map(_claim, failing))):
            mended: dict[str, str] = {}
            for tried, link in enumerate(failing):
                if len(mended) + len(failing) - tried <= len(best.mended):
                    break
                if verdict := self._accepted(link, conditions, self._seconds or budget.share(left)):
                    mended[link.id] = verdict
            if len(mended) > len(best.mended):
                best = _Advice(f"{MARK} where {'; '.join(conditions)}", mended)
        return best

    def _accepted(self, link: _Link, conditions: Sequence[str], seconds: float) -> str:
        if not seconds:
            return ""
        job = link.display, link.reading.link.offset, conditions, seconds
        found: str | GaveUp = self._lanes.call("accepted_under", *job, seconds=_hard_limit(seconds))
        return "" if isinstance(found, GaveUp) else found


def _hard_limit(seconds: float) -> float:
    """The engine keeps to its limit in each of its stages. This is for when it does not."""
    return 3 * seconds + 8


def _claim(link: _Link) -> Claim:
    assert link.reading.claim
    return link.reading.claim


def _located(link: _Link, found: Verdict | str | None, advice: _Advice | None) -> LinkVerdict:
    reading, marked = link.reading, bool(link.display.marks)
    if not isinstance(found, Verdict):
        failure = "not read" if link.display.text else "not checked"
        reason = found or f"{failure}: {reading.link.error}"
        read_as = str(reading.claim.statement) if reading.claim else ""
        found = Verdict("", "undecided", reason, read_as)
    values = {field.name: getattr(found, field.name) for field in fields(found)}
    values |= {"id": link.id, "_is_gap": not link.display.text, "_display": link.display_number}
    if advice:
        values |= {
            "verdict": "undecided",
            "reason": found.reason.removesuffix(EXCLUDE_IT),
            "comment": advice.comment,
            "with_comment": advice.mended.get(link.id, ""),
            "_is_guess": bool(advice.mended),
        }
    return LinkVerdict(**values, file=reading.file, line=reading.line, marked=marked)
