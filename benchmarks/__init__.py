"""Our solvers and their peers, timed in one run: python -m benchmarks."""
