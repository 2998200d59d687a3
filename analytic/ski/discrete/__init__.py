"""Solvers for n days. They witness the derivations, so they import none of them."""
