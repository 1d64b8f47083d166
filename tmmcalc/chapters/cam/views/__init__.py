"""Drawings of a cam, its diagrams and the constructions of its least radius."""
