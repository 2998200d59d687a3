"""The one family of exceptions that the library raises on purpose."""


class AnalyticError(Exception):
    """Base of every deliberate error. The message gives the value, the cause and a remedy."""


class InputError(AnalyticError, ValueError):
    """A value is malformed, or lies outside the domain of what was asked for."""


class LimitError(InputError):
    """The request is well formed but past a stated limit."""


class InfeasibleError(AnalyticError):
    """No purchase distribution meets the tail constraints."""


class PrecisionError(AnalyticError):
    """The working precision reached its cap before an enclosure fixed the digits."""


def shorten(text: str, limit: int = 60) -> str:
    """Text cut to fit a one-line message, with control characters made visible."""
    if len(text) > limit:
        text = f"{text[: limit - 15]}...{text[-12:]}"
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def unknown_name(kind: str, name: str, known: list[str]) -> InputError:
    """The error for a misspelt name, with the closest known one."""
    from difflib import get_close_matches

    close = get_close_matches(name[:100], known, n=1)
    remedy = f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(known[:12])}"
    if not close and len(known) > 12:
        remedy += ", ..."
    return InputError(f"unknown {kind} '{shorten(name)}': {remedy}")
