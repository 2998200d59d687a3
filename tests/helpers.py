import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from analytic.claims.one_line import Text

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
CASES = json.loads((DATA / "reference-values.json").read_text())["cases"]
COMMAND = [sys.executable, "-m", "analytic"]


def run(*arguments, **options):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, **options)


def random_tails(random, *, whole=False, least=0):
    gammas = [2, 2, 3, 4, 6] + ([] if whole else ["3/2", "7/4", "19/10", "7/3", "5/2"])
    deltas = [0, "0.05", "0.1", "0.2", "1/4", "1/3", "1/2", 1]
    return [
        (
            Fraction(random.choice(gammas)),
            Fraction(random.choice([*deltas, Fraction(random.randint(3, 70), 100)])),
        )
        for _ in range(random.randint(least, 3))
    ]


def as_fraction(number):
    return Fraction(str(number))


def claim_from_text(statement, where, base):
    return Text(statement, where, base).whole()
