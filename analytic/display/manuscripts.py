"""What is said about the links of a .tex file. Each starts with file:line, as a compiler's does."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from analytic.claims.verdict import Verdict
from analytic.display import verdicts
from analytic.display.terminal import wrapped
from analytic.errors import shorten
from analytic.tex.verdict import LinkVerdict

_LONGEST = 600
_DO_NOT_COUNT = "These leave the exit status alone, until a '% analytic:' comment marks them."


def links_in(found: Sequence[Verdict]) -> list[LinkVerdict]:
    return [verdict for verdict in found if isinstance(verdict, LinkVerdict)]


def _link(link: LinkVerdict, noted: set[str]) -> Iterator[str]:
    point = verdicts.point(link)
    details = {"where": "; ".join(link.hypotheses)}
    if link.counterexample is not None:
        details[f"fails at {point}" if point else "fails"] = link.reason
    elif link.verdict != "proved":
        details["because" if link.verdict == "undecided" else "evidence"] = link.reason
    if not link.read_as:
        yield wrapped(shorten(f"{link.place}: {link.reason}", _LONGEST), 0, 4)
    else:
        yield wrapped(shorten(f"{link.place}: {link.verdict}: {link.read_as}", _LONGEST), 0, 4)
        # Beside advice, a note is given only the first time.
        counts = link.marked or link.accepted
        lines = [f"{label}: {text}" for label, text in details.items() if text]
        lines += [f"note: {note}" for note in link.notes if counts or note not in noted]
        noted.update(link.notes)
        yield from (wrapped(shorten(line, _LONGEST), 2, 4) for line in lines)
    if link._is_guess and not link.with_comment:
        yield wrapped("not shown to hold with the guess below", 2, 4)


def _display(links: Sequence[LinkVerdict], noted: set[str]) -> Iterator[str]:
    """Its links, with its one comment after the last that needs it."""
    advised = [link for link in links if link.comment]
    for link in links:
        yield from _link(link, noted)
        if advised and link is advised[-1]:
            yield from _comment(advised)


def _comment(links: Sequence[LinkVerdict]) -> Iterator[str]:
    label = "to judge it, add" if len(links) == 1 else "to judge this display, add"
    if mended := [link.with_comment for link in links if link.with_comment]:
        yield wrapped("a guess at this display's conditions, to compare with your text:", 2, 4)
        some = f"{len(mended)} of " * (len(mended) < len(links))
        share = f"{some}its {len(links)} undecided links " * (len(links) > 1)
        label = f"{share}{' or '.join(sorted(set(mended), reverse=True))} with"
    # On one line, however long, since it is to be copied.
    yield f"  {label}: {links[0].comment}"


def _counted(links: Sequence[LinkVerdict]) -> str:
    unread = sum(not link.read_as for link in links)
    mended = sum(bool(link.with_comment) for link in links)
    read = verdicts.counted(link for link in links if link.read_as)
    read += f" ({mended} accepted with the comment shown)" * bool(mended)
    return ", ".join(filter(None, [read, f"{unread} not read" * bool(unread)]))


def tally(found: Sequence[LinkVerdict]) -> Iterator[str]:
    links = [link for link in found if not link._is_gap]
    for marked, word in ((False, "unmarked"), (True, "marked")):
        if group := [link for link in links if link.marked == marked]:
            yield f"{len(group)} {word} link{'s' * (len(group) != 1)}: {_counted(group)}."
            if not marked and not all(link.accepted for link in group):
                yield _DO_NOT_COUNT
    if places := dict.fromkeys(link.place for link in links if link.verdict == "refuted"):
        yield f"Wrong: {', '.join(places)}."
    if places := dict.fromkeys(link.place for link in found if link._is_gap):
        yield f"Not checked: {', '.join(places)}."
    if any(link.marked and link.verdict == "undecided" for link in links):
        yield "To leave a display out, put '% analytic: skip' above it."


def screen(links: Sequence[LinkVerdict]) -> Iterator[str]:
    """The marked come last, so that they are still on the screen when the run ends."""
    titles = {
        False: "Unmarked displays, tried without the conditions that the prose may give",
        True: "Marked displays",
    }
    noted: set[str] = set()
    for marked, title in titles.items():
        if group := [link for link in links if link.marked == marked]:
            yield wrapped(title)
            for _, display in groupby(group, lambda link: (link.file, link._display)):
                yield from _display(list(display), noted)
            yield ""
    yield from (wrapped(shorten(line, _LONGEST)) for line in tally(links))
