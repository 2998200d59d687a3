"""The rule that asks Z3: what follows by logic, arithmetic and the table's facts."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import z3

from analytic.formulas.terms import Term, node
from analytic.kernel.kinds import Refusal
from analytic.kernel.smt import Encoder
from analytic.kernel.theorem import Theorem, assumed_by, infer

_SMALL_SCRIPT = 1500
_shared_context = cache(z3.Context)


class Open(Refusal):
    """Z3 found no proof. Its `solver` has a model if the goal fails as far as it was told."""

    def __init__(self, solver: Any, has_model: bool, encoder: Encoder) -> None:
        super().__init__("Z3 found no proof")
        self.solver, self.has_model, self.variables = solver, has_model, encoder.variables
        self.table_applies = bool(encoder.special)


def arithmetic(
    goal: Term, premises: Sequence[Theorem], method: str, effort: int, *, with_table: bool = True
) -> Theorem:
    """`effort` is in Z3's own units of work."""
    encoder = Encoder([*(premise.conclusion for premise in premises), node("not", goal)], method)
    script = encoder.script(with_table=with_table)
    # A context costs as much as an easy problem; a hard one must not depend on earlier ones.
    is_easy = method == "linear" or len(script) < _SMALL_SCRIPT
    context = _shared_context() if is_easy else z3.Context()
    is_real = method == "real"
    solver = z3.Tactic("qfnra-nlsat", context).solver() if is_real else z3.SimpleSolver(context)
    solver.from_string(script)
    # Z3 does not count the work on long algebraic numbers, so a clock backs the count up.
    solver.set(rlimit=effort, timeout=max(800, effort // 150))
    result = solver.check()
    if result != z3.unsat:
        raise Open(solver, result == z3.sat, encoder)
    return infer("arithmetic", goal, assumed_by(premises), *premises)
