"""A display such as a = b <= c, as one claim for each link."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from analytic.claims.advice import Wording, advised
from analytic.claims.claim import Claim, Setting
from analytic.claims.meaning import Meaning, Read
from analytic.claims.one_line import Text
from analytic.claims.runner import Runner
from analytic.claims.verdict import Verdict
from analytic.errors import InputError
from analytic.formulas.scope import Conventions
from analytic.formulas.text import to_text
from analytic.progress import task

_RIVAL_SECONDS = 1.0
_LEAST_SECONDS = 0.2
_CHAIN_SECONDS = 5.0
"""However tight the limit, links are begun for this long."""
_NO_SETTING = Setting()
_BASE_TWO = "log is read as natural, and to base 2 this {}: write log2, or add 'log := log2'"
_FROM_ZERO = "N, Z_+ and R_+ are read with 0, and without it this holds: write N^+ or R^+"
_FROM_ONE = "N, Z_+ and R_+ are read without 0, where this has no value: N^+ and R^+ say so"


class Link(NamedTuple):
    """Its claim, or else the `error` that kept it from being read."""

    claim: Claim | None
    offset: int
    """Where its sign stands in the text."""
    line: int
    """Of that sign, counted from 0."""
    error: str | None = None
    notes: tuple[str, ...] = ()
    rivals: tuple[tuple[str, Claim], ...] = ()
    """The claim under each other convention that would change it."""
    spoken: frozenset[str] = frozenset()
    """The names in all the links of its chain."""


def check_conditions(conditions: Sequence[str]) -> None:
    Text("0 = 0", conditions, _NO_SETTING).whole()


def links(text: str, conditions: Sequence[str] = ()) -> list[Link]:
    return links_of(Text(text, conditions, _NO_SETTING))


def links_of(text: Text) -> list[Link]:
    others = {
        name: text.under(Conventions(**{name: True}))
        for name in sorted(text.reading.scope.relied_on)
    }
    spoken, found = text.spoken(), []
    for place, said in enumerate(text.reading.links):
        line = text.statement.count("\n", 0, said.offset)
        try:
            claim = text.claim(said)
            rivals = [(name, t.claim(t.reading.links[place])) for name, t in others.items()]
        except InputError as error:
            found.append(Link(None, said.offset, line, str(error)))
        else:
            differing = tuple(rival for rival in rivals if rival[1] != claim)
            found.append(Link(claim, said.offset, line, None, text.notes(said), differing, spoken))
    return found


def judge(link: Link, *, deep: bool, seconds: float, wording: Wording | None = None) -> Verdict:
    """With a note for each convention that the verdict turns on; with a `wording`, advice too."""

    def run(claim: Claim, seconds: float, deep: bool = False) -> Verdict:
        return Runner({claim.id: claim}, deep=deep, seconds=seconds).run([claim.id])[0]

    assert link.claim
    verdict, notes = run(link.claim, seconds, deep), list(link.notes)
    for convention, rival in link.rivals:
        if convention == "binary_log" and verdict.verdict != "undecided":
            other = run(replace(rival, expect="refuted"), min(seconds, _RIVAL_SECONDS) / 2)
            if other.verdict != "undecided" and other.accepted != verdict.accepted:
                notes.append(_BASE_TWO.format("holds" if other.accepted else "fails"))
        elif convention == "from_one" and not verdict.accepted:
            undefined = verdict.verdict == "undecided"
            other = run(rival, seconds if undefined else min(seconds, _RIVAL_SECONDS))
            if undefined and other.verdict != "undecided":
                verdict = other
                notes.append(_FROM_ONE)
            elif other.accepted:
                notes.append(_FROM_ZERO)
    hypotheses = (*_words_brought_in(link.claim.setting), *verdict.hypotheses)
    verdict = replace(verdict, notes=tuple(notes), hypotheses=hypotheses)
    return advised(verdict, wording, link.spoken) if wording else verdict


def _words_brought_in(setting: Setting) -> Iterator[str]:
    for name, sort in setting.sorts().items():
        if sort in ("sequence", "function"):
            yield f"{name} {sort}"
    for word in setting.definitions:
        if isinstance(word.formula, Read):
            yield f"{word.signature} := {word.formula}"


def judge_each(
    links: Sequence[Link], *, deep: bool, seconds: float, wording: Wording
) -> list[Verdict]:
    """They share the time of two statements. None is begun long after that."""
    verdicts, began = [], time.monotonic()
    with task("Checking", len(links)) as advance:
        for place, link in enumerate(links):
            spent = time.monotonic() - began
            share = (2 * seconds - spent) / min(len(links) - place, 4)
            if spent > max(2.5 * seconds, _CHAIN_SECONDS):
                verdict = _not_reached(link)
            else:
                share = min(seconds, max(share, _LEAST_SECONDS))
                verdict = judge(link, deep=deep, seconds=share, wording=wording)
            verdicts.append(replace(verdict, id=f"{verdict.id}.{place + 1}"))
            advance(1)
    return verdicts


def _not_reached(link: Link) -> Verdict:
    assert link.claim
    claim, reason = link.claim, "the time limit passed before this link: raise it"
    read_as = to_text(Meaning(claim, for_proof=False).as_written(claim.statement))
    return Verdict(claim.id, "undecided", reason, read_as, claim=claim, notes=link.notes)


def combined(whole: Claim, read_as: str, verdicts: Sequence[Verdict]) -> Verdict:
    """A chain stands as its weakest link does."""
    order = ("refuted", "undecided", "checked", "proved")
    place, weakest = min(enumerate(verdicts, 1), key=lambda pair: order.index(pair[1].verdict))
    reason = f"link {place} of {len(verdicts)}, {weakest.read_as}: {weakest.reason}"
    instances = min(verdict.instances for verdict in verdicts)
    if weakest.verdict == "proved":
        reason = (
            "every step of each link was machine-checked; "
            f"also held on {instances} instance{'s' * (instances != 1)}"
        )
    shared = [h for verdict in verdicts for h in verdict.hypotheses]
    if len(whole.setting.given) < max(len(v.claim.setting.given) for v in verdicts if v.claim):
        shared = [h for h in shared if all(h in verdict.hypotheses for verdict in verdicts)]
    return replace(
        weakest,
        id=whole.id,
        reason=reason,
        read_as=read_as,
        hypotheses=tuple(dict.fromkeys(shared)),
        instances=instances,
        claim=whole,
        notes=tuple(dict.fromkeys(note for verdict in verdicts for note in verdict.notes)),
        links=tuple(verdicts),
        _steps=(),
    )
