"""The steps that the Bellman models have in common."""
