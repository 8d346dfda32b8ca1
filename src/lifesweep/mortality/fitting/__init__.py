"""Fitting mortality models to observed death rates."""
