"""Tables of what a store holds."""
