"""Variable investment-linked deferred annuities (Maurer et al. 2012)."""
