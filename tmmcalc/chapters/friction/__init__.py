"""Friction in the pairs of a linkage: the losses, the efficiency and self-locking."""
