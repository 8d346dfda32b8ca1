"""Tables and plots of what a store holds, and the comparison with the papers. Private."""
