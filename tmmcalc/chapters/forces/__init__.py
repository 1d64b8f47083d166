"""The force analysis of a linkage."""
