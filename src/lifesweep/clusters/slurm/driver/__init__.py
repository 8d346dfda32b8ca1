"""A sweep whose driver is itself a batch job. Private."""
