"""The value of longevity pooling (Milevsky and Huang 2017)."""
