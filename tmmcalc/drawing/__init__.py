"""Drawings as recorded primitives in paper millimetres; views, sheets, and the PDF writer."""
