"""Drawings of loads, free bodies and force polygons."""
