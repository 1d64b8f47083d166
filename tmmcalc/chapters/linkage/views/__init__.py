"""Drawings of a linkage and its plans, each at a given scale, for the note and the sheets."""
