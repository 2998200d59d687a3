"""What every view says about a solution."""

from fractions import Fraction
from typing import Any

from analytic.exact.certified import Certified
from analytic.exact.digits import DEFAULT_DIGITS, decimal
from analytic.exact.rationals import brief, exact_text, to_rational
from analytic.ski.continuous.solution import ContinuousPiece, ContinuousSolution
from analytic.ski.discrete.solution import FLOAT_ERROR, FloatSolution
from analytic.ski.solution import Piece, Solution, number_text
from analytic.ski.tails import to_tails

_TABLE_DIGITS = 10
_FIRST_ROWS, _LAST_ROWS = 24, 8


def problem_text(solution: Solution) -> str:
    time = "continuous time" if solution.n is None else f"n = {brief(solution.n)}"
    tails = ", ".join(f"{brief(gamma)}:{brief(delta)}" for gamma, delta in to_tails(solution.tails))
    return (
        f"{time}, tail{'s' * (len(solution.tails) > 1)} {tails}" if tails else f"{time}, no tails"
    )


def ratio_text(solution: Solution) -> str:
    if isinstance(solution.ratio, Fraction):
        return decimal(to_rational(solution.ratio, "ratio"), DEFAULT_DIGITS)
    return str(solution.ratio)


def shorter(number: Certified) -> str:
    """Few enough digits for a table, rounded from the enclosure and not from the digits."""
    full = str(number)
    ends = {decimal(to_rational(end, "end"), _TABLE_DIGITS) for end in number.enclosure}
    return min(full, *ends, key=len) if len(ends) == 1 else full


def _row(piece: Piece) -> list[str]:
    if isinstance(piece, ContinuousPiece):
        rate = to_rational(piece.rate, "rate")
        rate_text = exact_text(rate) if rate.height_bits() < 20 else decimal(rate, 4)
        return [
            shorter(piece.start),
            shorter(piece.end),
            piece.binding,
            rate_text if piece.buys else "gap",
        ]
    return [str(piece.start), str(piece.end), piece.binding, "yes" if piece.buys else "no"]


def pieces_table(solution: Solution) -> tuple[list[str], list[list[str]]]:
    pieces = solution.pieces
    header = ["from", "to", "binding", "rate" if solution.n is None else "buys"]
    left_out = len(pieces) - _FIRST_ROWS - _LAST_ROWS
    if left_out < 2:
        return header, [_row(piece) for piece in pieces]
    rest = ["...", "...", f"{left_out} more pieces", ""]
    return header, [*map(_row, pieces[:_FIRST_ROWS]), rest, *map(_row, pieces[-_LAST_ROWS:])]


def atom_texts(solution: Solution) -> list[str]:
    atoms = solution.atoms if isinstance(solution, ContinuousSolution) else []
    texts = [f"{shorter(mass)} at t = {shorter(time)}" for time, mass in atoms[:_FIRST_ROWS]]
    return texts + [f"and {len(atoms) - _FIRST_ROWS} more"] * (len(atoms) > _FIRST_ROWS)


def values_at(solution: Any, x: object) -> dict[str, Any]:
    mass = solution.density if solution.n is None else solution.f
    return {
        "x": str(x),
        "f": number_text(mass(x)),
        "F": number_text(solution.cdf(x)),
        "alpha": number_text(solution.alpha(x)),
        "risk": {number_text(g): number_text(solution.risk(g, x)) for g, _ in solution.tails},
    }


def _piece_data(piece: Piece) -> dict[str, object]:
    data = {"start": piece.start, "end": piece.end, "binding": piece.binding, "buys": piece.buys}
    if isinstance(piece, ContinuousPiece):
        data |= {
            key: number_text(getattr(piece, key))
            for key in ("start", "end", "width", "rate", "density")
        }
    return data


def solution_data(solution: Solution) -> dict[str, object]:
    """For JSON. Numbers that are not counts are strings."""
    data: dict[str, object] = {
        "n": solution.n,
        "tails": [str(tail) for tail in to_tails(solution.tails)],
        "ratio": ratio_text(solution),
    }
    if isinstance(solution.ratio, Fraction):
        data["exact"] = number_text(solution.ratio)
    elif isinstance(solution.ratio, Certified):
        data["enclosure"] = _outward(solution.ratio)
    if isinstance(solution, FloatSolution):
        data["relative_error"] = str(FLOAT_ERROR)
    data["purchase_intervals"] = solution.purchase_intervals
    data["pieces"] = [_piece_data(piece) for piece in solution.pieces]
    if isinstance(solution, ContinuousSolution):
        data["atoms"] = [{"time": str(time), "mass": str(mass)} for time, mass in solution.atoms]
    return data


def _outward(ratio: Certified) -> list[str]:
    """Decimal bounds, a few places past the certified digits."""
    scale = to_rational(10, "ten") ** (len(str(ratio)) + 3)
    low, high = (to_rational(end, "end") * scale for end in ratio.enclosure)
    ends = low.floor(), high.ceil()
    return [decimal(end / scale, len(str(end))) for end in ends]
