"""The balancing of a linkage: the forces on its frame, and the counterweights."""
