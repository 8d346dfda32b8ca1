"""Composing, planning and running sweeps. Private."""
