"""What an unknown function's name was probably meant to be."""

from analytic.formulas.names import DERIVED, FUNCTIONS

_SOLVERS = {"solve", "nsolve", "fsolve", "solveset", "findroot", "rootof", "roots", "fzero"}
_KNOWN = [name for name in (*FUNCTIONS, *DERIVED) if name.isascii() and name.islower()]


def with_swapped_letters(typed: str) -> str | None:
    """The function that has these letters, with two neighbours exchanged."""
    swaps = {typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] for i in range(len(typed) - 1)}
    return next((name for name in _KNOWN if name in swaps), None)


def _shortened(word: str) -> set[str]:
    return {word[:i] + word[i + 1 :] for i in range(len(word))}


def guess(typed: str) -> str:
    """The remedy that names the function, or none."""
    word = typed[:50].lower()
    if word in _SOLVERS:
        return "for the root of an equation write solution(x^2 = 2, x in [0, 2])."
    found = word if word in _KNOWN else with_swapped_letters(word)
    near = (name for name in _KNOWN if word in _shortened(name) or name in _shortened(word))
    found = found or next(near, None)
    return f"did you mean {found}?" if found else ""
