"""Helps to write a variant file: a commented starter, a form over its text, edits to that text, and a JSON Schema."""
