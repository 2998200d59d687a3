"""Controlling Tail Risk in Online Ski-Rental (arXiv:2308.05067v1), claim by claim."""
