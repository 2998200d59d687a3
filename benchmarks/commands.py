"""Whole commands as processes, against the time that importing sympy takes."""

from benchmarks.measuring import header, process, target


def main() -> None:
    unit = process("-c", "import sympy")
    header(f"command (I = {unit:.2f} s)", "at most", "measured", "target")
    target("`check 'x^2 >= 0'`", process("-m", "analytic", "check", "x^2 >= 0") / unit, 1, "I")
    target("`verify`", process("-m", "analytic", "verify", repeats=3) / unit, 60, "I")
