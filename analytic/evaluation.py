"""`evaluate`: a named formula or any other, to certified digits."""

import re
import warnings
from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

from analytic.errors import InputError, unknown_name
from analytic.exact.certified import Certified
from analytic.files import refuse_file_name
from analytic.ski.evaluate import FORMULAS, evaluate_with_note


class Evaluation(NamedTuple):
    value: Certified
    note: str = ""
    read_as: str = ""


def evaluation_of(formula: object, values: Mapping[str, object], digits: object) -> Evaluation:
    if isinstance(formula, str) and formula.strip() in FORMULAS:
        return Evaluation(*evaluate_with_note(formula.strip(), values, digits))
    refuse_file_name(formula)
    joined = isinstance(formula, str) and re.match(r"\s*(\S+)\s+\w+=", formula)
    if joined and joined[1] in FORMULAS:
        raise InputError(f"the values of {joined[1]} are inside its quotes: put them after")
    # Only here, so that a named formula never waits for the reader.
    from analytic.claims.values import certified_value, read_with_values

    try:
        term, read_as, note = read_with_values(formula, values)
    except InputError:
        is_word = isinstance(formula, str) and re.fullmatch(r"[\w-]{2,30}", formula)
        if is_word and get_close_matches(str(formula).lower(), FORMULAS, cutoff=0.7):
            raise unknown_name("formula", str(formula), list(FORMULAS)) from None
        raise
    return Evaluation(certified_value(term, digits, read_as), note, read_as)


def evaluate(formula: object, /, *, digits: int | str | None = None, **values: object) -> Certified:
    """A formula's value, as an mpmath number with `digits` certified digits (20 by default).

    `formula` is text, LaTeX, a sympy expression, or the name of a derived formula. Write lambda
    as `lambda_`. Without it, t-hat and t2 use the optimal ratio.

    >>> evaluate("sum(x^k/k, k = 1..inf)", x="1/2")
    0.69314718055994530942
    >>> evaluate("t2", delta="0.31", digits=15)
    0.677181514578686
    """
    given = {key.removesuffix("_"): value for key, value in values.items() if value is not None}
    found = evaluation_of(formula, given, digits)
    if found.note:
        warnings.warn(found.note, stacklevel=2)
    return found.value
