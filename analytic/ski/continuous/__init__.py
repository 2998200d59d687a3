"""The solver for continuous time."""
