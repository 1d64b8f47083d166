"""Drawings as recorded primitives in paper millimetres: labels, layout, frames and writers. It knows no mechanics."""
