"""Hedging longevity risk with a bond, with a chosen retirement age (Cocco and Gomes 2012)."""
