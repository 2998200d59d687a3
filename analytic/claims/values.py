"""A user's formula at a user's values: how it is read, and what it comes to."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

from flint import arb, fmpq

from analytic.claims.claim import Setting
from analytic.claims.meaning import Language
from analytic.claims.one_line import Text
from analytic.errors import InputError, LimitError, PrecisionError, shorten
from analytic.exact.balls import working_precision
from analytic.exact.certified import Certified
from analytic.exact.digits import to_digits
from analytic.exact.rationals import to_rational
from analytic.formulas.names import CONSTANTS
from analytic.formulas.terms import STATEMENTS, Term, number, substitute
from analytic.formulas.text import to_text
from analytic.numeric.arithmetic import OutOfReach, OutOfTime, Undefined
from analytic.numeric.decimals import digits_of
from analytic.numeric.forms import constant
from analytic.time_limits import EVALUATE_SECONDS


def read_with_values(formula: object, values: Mapping[str, object]) -> tuple[Term, str, str]:
    """The term with the values written in, the formula as it was read, and notes on that."""
    given = {_name(key): _value(value, key) for key, value in values.items()}
    if len(given) < len(values):
        raise InputError("a variable is given under two spellings: give each value once")
    term, text = _read(formula, dict.fromkeys(given, "real"))
    if unused := sorted(given.keys() - term.free):
        raise InputError(f"'{shorten(text)}' has no variable {unused[0]}: leave its value out")
    return substitute(term, given), text, "; ".join(_notes(formula, list(given)))


def _notes(formula: object, names: list[str]) -> tuple[str, ...]:
    """Those that `check` would give where the formula is one side of a statement."""
    if isinstance(formula, str):
        with suppress(InputError):
            text = Text(f"0 <= {formula}", [], Setting(reals=" ".join(names)))
            return text.notes(text.reading.links[0], conditions=False)
    return ()


def _read(formula: object, sorts: Mapping[str, str], key: str = "") -> tuple[Term, str]:
    language = Language((), for_proof=False, sorts=sorts)
    if isinstance(formula, str):
        written = language.as_written(formula, sorts)
    elif hasattr(formula, "free_symbols"):
        written = _from_sympy(formula)
    else:
        written = number(to_rational(formula, "formula"))
    text = to_text(written)
    if written.op in STATEMENTS:
        raise InputError(f"'{shorten(text)}' is a statement, not a number: use check for it")
    if missing := sorted(language.expand(written).free - sorts.keys()):
        if key:
            raise InputError(f"{key} = '{shorten(text)}' has a variable: give a number")
        # The name may be no variable to the writer, as in H_n.
        notes = "".join(f"\nnote: {note}" for note in _notes(formula, list(sorts)))
        raise InputError(
            f"'{shorten(text)}' needs a value for {', '.join(missing)}: "
            f"give it like {missing[0]}=0.5{notes}"
        )
    return language.meant(written, sorts, "number"), text


def _from_sympy(expression: Any) -> Term:
    import sympy

    from analytic.formulas.symbolic import from_sympy

    if not isinstance(expression, sympy.Basic) or expression.is_Matrix:
        raise InputError(f"{shorten(str(expression))} is not one number: evaluate each entry")
    # Terms know a variable by its name alone, so an index could capture its namesake.
    names = sorted(symbol.name for symbol in expression.atoms(sympy.Symbol))
    if twice := [name for name, following in pairwise(names) if name == following]:
        raise InputError(f"two different symbols are called {twice[0]}: rename one")
    return from_sympy(expression)


def _name(key: str) -> str:
    """A key in any of its spellings, such as δ or x_{1}."""
    name = key.strip()
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        with suppress(InputError):
            term = Language((), for_proof=False, sorts={}).as_written(name, {})
            if term.op == "var":
                return str(term.data)
    elif name not in CONSTANTS:
        return name
    remedy = "name a variable, like x or delta"
    if re.search(r"[({:]", name):
        remedy += ". Only check takes functions and recurrences: here, write out the formula"
    raise InputError(f"'{shorten(key.rstrip(': '))}' cannot be given a value: {remedy}")


def _value(value: object, key: str) -> Term:
    if isinstance(value, Certified):
        # It stands for the number that it encloses, and not for its binary approximation.
        low, high = (to_rational(end, key) for end in value.enclosure)
        with working_precision(64 + max(low.height_bits(), high.height_bits())):
            return number(low) if low == high else constant(arb(low).union(arb(high)))
    is_formula = isinstance(value, str) and re.search(r"[^\d\s.,/%eE]|^\s*e", value)
    if hasattr(value, "free_symbols") and not getattr(value, "is_Float", False):
        return _read(value, {}, key)[0]
    try:
        exact: fmpq = to_rational(value, key)
    except InputError as error:
        if not is_formula or isinstance(error, LimitError):
            raise
        return _read(value, {}, key)[0]
    return number(exact)


def certified_value(term: Term, digits: object, text: str) -> Certified:
    wanted, shown = to_digits(digits), f"'{shorten(text)}'"
    try:
        return Certified(digits_of(term, wanted, EVALUATE_SECONDS))
    except Undefined as error:
        raise InputError(f"{shown} has no value: {error}") from None
    except OutOfTime:
        raise LimitError(
            f"{shown} takes longer than the limit of {EVALUATE_SECONDS} s: ask for fewer digits"
        ) from None
    except OutOfReach as error:
        raise LimitError(f"{shown} is out of reach, as {error}: write it another way") from None
    except PrecisionError as error:
        raise PrecisionError(f"{shown} gets no digits: {error}") from None
