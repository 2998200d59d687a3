"""Exact rationals, rigorous enclosures and correctly rounded digits."""
