"""Grids, quadrature, interpolation and roots: no economics. Private."""
