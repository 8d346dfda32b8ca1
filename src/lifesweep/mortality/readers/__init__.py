"""Readers of users' mortality files."""
