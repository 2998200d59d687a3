"""Tells a mistyped `% analytic:` from a remark such as `% analytic continuation of f`."""

import re
from difflib import get_close_matches

_HEAD = re.compile(r"%+[\s!@]*([A-Za-z]{7,10})(?![A-Za-z])[\s:;,.=：–-]*(.*)")
_SAYS = r"(?:[<>=≤≥≠∈]|\\(?:[lgn]eq?|in|to)(?![a-z])|\bin\s*[\[(]|\b(?:integers?|real)\b)"
_ORDERS = re.compile(
    rf"(?:check\s+)?(?:where|let)\b.*{_SAYS}"
    r"|(?:check|skip|format\s*\d+)\s*(?:[%,;:(]|\Z)|skip\s+(?:as|since|because|this)\b"
    # Conditions with no keyword: what sets them apart from prose is that no word comes first.
    rf"|(?:\\[a-z]+\b|[a-z](?![a-z])|[^a-z\\])+?{_SAYS}",
    re.IGNORECASE,
)


def is_near_miss(comment: str) -> bool:
    """Whether a word like 'analytic' is followed by what only a mark would say."""
    head = _HEAD.match(comment[:300])
    return bool(
        head
        and _ORDERS.match(head[2])
        and get_close_matches(head[1].lower(), ["analytic"], cutoff=0.8)
    )
