"""Participating life annuities with a guaranteed rate (Rogalla 2014)."""
