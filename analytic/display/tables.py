"""A table of reference values as CSV, JSON, Markdown or LaTeX."""

import csv
import io
import json

from analytic.display.document import Grid
from analytic.display.markdown import to_markdown
from analytic.errors import unknown_name
from analytic.exact.rationals import exact_text, to_rational
from analytic.ski.table import Cell, Table

FORMATS = ["csv", "json", "md", "latex"]


def _record(cell: Cell) -> dict[str, object]:
    return {
        "gamma": exact_text(to_rational(cell.gamma, "gamma")),
        "delta": exact_text(to_rational(cell.delta, "delta")),
        "n": cell.n,
        "ratio": None if cell.ratio is None else str(cell.ratio),
        "status": cell.status,
        "note": cell.note,
    }


def _csv(records: list[dict[str, object]]) -> str:
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, list(records[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows({**record, "n": record["n"] or "inf"} for record in records)
    return buffer.getvalue()


def table_text(table: Table, format: str) -> str:
    if format not in FORMATS:
        raise unknown_name("format", str(format), FORMATS)
    records = [_record(cell) for cell in table.cells]
    if format == "json":
        return json.dumps({"cells": records}, indent=2) + "\n"
    if format == "csv":
        return _csv(records)
    endless = r"$\infty$" if format == "latex" else "inf"
    rows = [
        [
            str(value)
            for value in (r["gamma"], r["delta"], r["n"] or endless, r["ratio"] or r["status"])
        ]
        for r in records
    ]
    if format == "md":
        return to_markdown(
            [Grid(["gamma", "delta", "n", "ratio"], [[[c] for c in row] for row in rows])]
        )
    lines = [r"\begin{tabular}{llll}", r"$\gamma$ & $\delta$ & $n$ & $\lambda$ \\ \hline"]
    return "\n".join([*lines, *(" & ".join(row) + r" \\" for row in rows), r"\end{tabular}", ""])
