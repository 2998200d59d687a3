"""Closed forms, derived in sympy from the equations of the model."""
