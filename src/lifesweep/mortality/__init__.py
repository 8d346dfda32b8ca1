"""Mortality laws, tables and stochastic models. Private."""
