"""Reads a certificate file. Like the checker, it shares no code with the solvers."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flint import fmpq, fmpz

from analytic.errors import InputError, LimitError, shorten

MAX_BYTES = 500_000_000
_NUMBER = re.compile(r"(-?\d+)(?:/(0*[1-9]\d*)|\.(\d+))?", re.ASCII)


@dataclass(frozen=True)
class Certificate:
    """Without a ratio, it claims that the tails cannot be met."""

    n: int
    tails: list[tuple[fmpq, fmpq]]
    tail_weights: list[list[fmpq]]
    ratio: fmpq | None
    masses: list[fmpq]
    day_weights: list[fmpq]


def read_certificate(path: Path) -> Certificate:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise LimitError(f"'{path}' is past the limit of {MAX_BYTES} bytes: use a smaller n")
        # Given bytes, json finds the encoding and skips a byte-order mark.
        return _certificate(json.loads(path.read_bytes(), object_pairs_hook=_without_repeats))
    except LimitError:
        raise
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}; check the path") from None
    except json.JSONDecodeError as error:
        cause = f"its JSON is cut short or broken at line {error.lineno}, column {error.colno}"
    except InputError as error:
        cause = str(error)
    except (ValueError, RecursionError):
        cause = "it is not JSON text in UTF-8 or UTF-16"
    raise InputError(
        f"'{path}' is not a readable certificate: {cause}; write it again with solve --certificate"
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("a key appears twice")
    return fields


def _field(parent: Any, key: str, kind: type) -> Any:
    if not isinstance(parent, dict) or type(parent.get(key)) is not kind:
        raise InputError(f"'{key}' is missing or is not of type {kind.__name__}")
    return parent[key]


def _number(text: Any) -> fmpq:
    if not isinstance(text, str) or not (match := _NUMBER.fullmatch(text.strip())):
        raise InputError(f'{shorten(repr(text))} is not a quoted number such as "3/7"')
    whole, denominator, decimals = match.groups(default="")
    return fmpq(fmpz(whole + decimals), fmpz(denominator or "1") * fmpz(10) ** len(decimals))


def _numbers(texts: Any) -> list[fmpq]:
    if not isinstance(texts, list):
        raise InputError(f"{shorten(repr(texts))} is not a list of numbers")
    return [_number(text) for text in texts]


def _certificate(data: Any) -> Certificate:
    if _field(data, "format", str) != "analytic-certificate":
        raise InputError("'format' is not 'analytic-certificate'")
    if (version := _field(data, "version", int)) != 1:
        raise LimitError(
            f"certificate version {version} is unknown to this release, which reads version 1: "
            "upgrade analytic"
        )
    if (claim := _field(data, "claim", str)) not in ("optimal", "infeasible"):
        raise InputError("'claim' is neither 'optimal' nor 'infeasible'")
    dual, optimal = _field(data, "dual", dict), claim == "optimal"
    return Certificate(
        n=_field(data, "n", int),
        tails=[
            (_number(_field(tail, "gamma", str)), _number(_field(tail, "delta", str)))
            for tail in _field(data, "tails", list)
        ],
        tail_weights=[_numbers(row) for row in _field(dual, "tails", list)],
        ratio=_number(_field(data, "ratio", str)) if optimal else None,
        masses=_numbers(_field(data, "primal", list)) if optimal else [],
        day_weights=_numbers(_field(dual, "competitiveness", list)) if optimal else [],
    )
