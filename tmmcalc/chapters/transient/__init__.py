"""Unsteady motion: run-up, coasting, braking, or a single stroke."""
