"""Optimality and infeasibility certificates for the discrete problem."""
