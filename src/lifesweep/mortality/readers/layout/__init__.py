"""From the cells of a sheet to columns of numbers, each with what its labels say of it."""
