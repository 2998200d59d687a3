"""Derive, evaluate and machine-check the mathematics of tail risk in online ski rental."""

__version__ = "0.1.0"
