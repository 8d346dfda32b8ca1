"""Sweeps of life-cycle models of longevity risk."""
