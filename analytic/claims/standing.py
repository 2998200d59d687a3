"""The verdict that a claim's evidence and the gap in its proof come to, with the reason."""

from analytic.errors import shorten
from analytic.evidence.problem import Instance, value_text
from analytic.evidence.search import Evidence

EXCLUDE_IT = "; add a hypothesis that excludes this"
_DOUBTS = {
    "undefined": "undefined",
    "close": "too close to call",
    "doubtful": "in doubt",
    "open": "open",
}


def shown(instance: Instance, names: list[str]) -> str:
    return ", ".join(f"{name} = {shorten(value_text(instance[name]))}" for name in names)


def standing(
    evidence: Evidence, names: list[str], gap: str | None, contradictory: bool
) -> tuple[str, str]:
    """For a claim that was not refuted. `gap` is why it has no proof, or None if it has one."""
    held, counts = len(evidence.held), evidence.counts
    tested = f"held on {held} instance{'s' * (held != 1)}"
    if gap is None and evidence.is_met and not contradictory:
        also = f"also {tested}" if held else "no instance could be evaluated"
        return "proved", f"every step was machine-checked; {also}"
    if contradictory:
        return "undecided", "no instance meets the hypotheses: they contradict each other"
    for kind, cause in _DOUBTS.items():
        if counts[kind] and (kind != "open" or counts[kind] > held):
            instance, result = evidence.first[kind]
            place = f" at {shown(instance, names)}" if instance else ""
            remedy = EXCLUDE_IT * (kind == "undefined" and bool(place))
            return "undecided", f"{cause}{place}: {result.detail}{remedy}"
    if not held and evidence.timed_out:
        remedy = "raise the timeout, or see that the hypotheses are read as meant"
        return "undecided", f"no instance was evaluated within the time limit: {remedy}"
    if not held:
        reason = "no instance meets the hypotheses"
        if "unsure" in evidence.first:
            instance, result = evidence.first["unsure"]
            return (
                "undecided",
                f"{reason} for certain: at {shown(instance, names)}, {result.detail}",
            )
        return "undecided", f"{reason} among those tried"
    if counts["tied"]:
        tested += f" ({counts['tied']} by agreement to 90 digits)"
    if counts["likely"]:
        tested += f" ({counts['likely']} with a hypothesis tested on samples only)"
    if counts["open"]:
        tested += f", with {counts['open']} more out of reach"
    if evidence.timed_out:
        tested += " before the time limit"
    return (
        "checked",
        f"{tested}; not proved, as {gap or 'no instance is certain to meet the hypotheses'}",
    )
