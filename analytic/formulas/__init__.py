"""Formulas as data: reading, printing, and the bridge to sympy."""
