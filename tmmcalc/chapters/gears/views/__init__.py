"""Drawings of a gear train and of a mesh."""
